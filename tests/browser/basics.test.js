// Pasting a program, stepping through it, and opening its premises.

import assert from "node:assert/strict";
import { test } from "node:test";
import { DIAMOND, FACTORIAL, SUM } from "./programs.js";
import { bounds, box, button, counts, eventually, language, languageIds, nodes, pickLanguage, position, press, rules, says, select, spoken, status, tree, visitor } from "./visit.js";

const visit = visitor();

test("the page opens on a worked example", () =>
  visit("", async (page) => {
    await says(status(page), "Done in 3 steps: 18, ∅");
    assert.deepEqual(await rules(page), ["op1", "op +"]);
    const [root, premise] = [await bounds(nodes(page).nth(0)), await bounds(nodes(page).nth(1))];
    assert.ok(premise.y + premise.height <= root.y, "the premise is over the conclusion");
  }));

test("the sum loop takes 45 steps, and its premises fold and open", () =>
  visit("", async (page) => {
    await box(page, "Program").fill(SUM.program);
    await box(page, "State").fill(SUM.state);
    await says(status(page), "Done in 45 steps: skip, {l₁ ↦ 0, l₂ ↦ 6}");
    for (let step = 2; step <= 45; step++) {
      await button(page, "Next step").click();
      await says(position(page), `step ${step} of 45`);
    }
    assert.ok(await button(page, "Next step").isDisabled());
    assert.match((await spoken(page))[0], /⟶ ⟨skip, \{l₁ ↦ 0, l₂ ↦ 6\}⟩, by if2, 0 premises/);

    await page.getByRole("list", { name: "Steps" }).getByRole("button").nth(20).click();
    await says(position(page), "step 20 of 45");
    assert.deepEqual(await rules(page), ["seq2", "seq2", "assign2", "op1", "deref"]);
    const node = nodes(page).nth(1);
    const before = await bounds(node);
    await node.click();
    await counts(nodes(page), 2);
    assert.equal(await node.getAttribute("aria-expanded"), "false");
    await says(node.locator(".elided"), "⋮ 3");
    const folded = await bounds(node);
    assert.ok(Math.hypot(folded.x - before.x, folded.y - before.y) < 1, "the node stays under the pointer");
    await node.click();
    await counts(nodes(page), 5);
  }));

test("the big-step factorial folds and opens", () =>
  visit("", async (page) => {
    await pickLanguage(page, "while");
    await box(page, "Program").fill(FACTORIAL.program);
    await box(page, "State").fill(FACTORIAL.state);
    await says(status(page), "Done: [x ↦ 1, y ↦ 120], derived in 19 nodes");
    await press(page, "Collapse all");
    await says(nodes(page).locator(".elided"), "⋮ 18");
    await nodes(page).click();
    await eventually(async () => assert.deepEqual((await rules(page)).slice(0, 3), ["seq", "assign", "while-true"]));
    await press(page, "Expand all");
    await counts(nodes(page), 19);
    assert.equal((await rules(page)).at(-1), "while-false");
  }));

test("buttons, arrow keys, the slider and play move through the steps", () =>
  visit({ lang: "l1" }, async (page) => {
    await page.keyboard.press("ArrowRight");
    await says(position(page), "step 2 of 3");
    await page.getByRole("slider").fill("3");
    await says(position(page), "step 3 of 3");
    await press(page, "Previous step");
    await says(position(page), "step 2 of 3");
    await press(page, "First step");
    await says(position(page), "step 1 of 3");
    await press(page, "Play");
    await says(position(page), "step 3 of 3");
    await counts(button(page, "Pause"), 0);
  }));

test("a syntax error is marked in place, keeps the text, and dims the last tree", () =>
  visit({ lang: "l1" }, async (page) => {
    const colour = () => tree(page).evaluate((it) => getComputedStyle(it).color);
    const [before, ink] = [await spoken(page), await colour()];
    await box(page, "Program").fill("1 +\n  ) 2");
    await says(page.getByRole("alert"), /^Line 2, column 3: .*expected/);
    await says(page.locator(".editor .wrong"), ")");
    assert.equal(await box(page, "Program").inputValue(), "1 +\n  ) 2");
    assert.deepEqual(await spoken(page), before);
    assert.notEqual(await colour(), ink);
    await box(page, "Program").fill("1 +\n  2");
    await says(status(page), /^Done in 1 step: 3/);
    assert.equal(await colour(), ink);
    await counts(page.getByRole("alert"), 0);
  }));

test("a program of another language brings an offer to switch", () =>
  visit({ lang: "l1" }, async (page) => {
    await box(page, "Program").fill("let f = proc (x) (x + 1) in (f 2)");
    await press(page, "Switch to Fun");
    await says(status(page), /^Done: 3,/);
    await says(language(page), "Language: Fun");
  }));

test("a pasted configuration fills both boxes", () =>
  visit({ lang: "l1" }, async (page) => {
    await box(page, "Program").fill("⟨l := 2 + !l, {l ↦ 3}⟩");
    await says(status(page), "Done in 3 steps: skip, {l ↦ 5}");
    assert.deepEqual([await box(page, "Program").inputValue(), await box(page, "State").inputValue()], ["l := 2 + !l", "{l ↦ 3}"]);
  }));

test("every language opens on an example with a tree", () =>
  visit("", async (page) => {
    const ids = await languageIds(page);
    assert.ok(ids.length >= 25);
    for (const id of ids) {
      await pickLanguage(page, id);
      assert.equal(await select(page, "Example").inputValue(), "0", id);
      assert.notDeepEqual(await rules(page), [], id);
    }
  }));

test("either sum can go first, and the graph is a diamond", () =>
  visit(DIAMOND, async (page) => {
    const branches = page.getByRole("group", { name: "Possible steps" }).locator("[aria-pressed]");
    await counts(branches, 2);
    for (const [index, result] of /** @type {const} */ ([[1, /⟶ ⟨\(?1 \+ 2\)? \+ 7,/], [0, /⟶ ⟨3 \+ \(3 \+ 4\),/]])) {
      await branches.nth(index).click();
      await eventually(async () => assert.match((await spoken(page))[0], result));
      await says(status(page), /^Done in 3 steps: 10/);
    }
    await press(page, "See the graph");
    await says(page.locator(".graph-summary"), "Complete: 5 configurations and 5 transitions; 1 final, 0 stuck.");
    const [top, left, right, join] = await Promise.all([0, 1, 2, 3].map((index) => bounds(page.locator(".vertex").nth(index))));
    assert.ok(top.y < left.y && left.y === right.y && right.y < join.y && left.x !== right.x);
    await says(page.locator(".vertex.final"), /10.*✓/);
    await press(page, /from ⟨\(?1 \+ 2\)? \+ 7.* to ⟨3 \+ 7/);
    await says(position(page), "step 2 of 3");
    assert.match((await spoken(page))[0], /⟨\(?1 \+ 2\)? \+ 7, .*⟶ ⟨3 \+ 7,/);
  }));
