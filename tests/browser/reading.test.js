// Reading a derivation that is past a toy.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn } from "./harness.js";
import { DOUBLE, FACTORIAL, ILL_TYPED, REAL, STUCK, SUM } from "./programs.js";
import { bounds, box, button, choose, counts, eventually, lines, nodes, position, press, region, rules, says, select, spoken, status, textOf, tree, typeSize, visitor } from "./visit.js";

const visit = visitor();

for (const [name, work] of Object.entries(REAL)) {
  test(`the first view of ${name} has its root and premises whole, at 13 px or more`, () =>
    visit(work, async (page) => {
      const premises = Number(/(\d+) premise/.exec((await spoken(page))[0])?.[1] ?? 0);
      assert.ok((await tree(page).locator("[aria-level='2']").count()) >= premises);
      const found = await lines(tree(page).locator("[aria-level='1'], [aria-level='2']"));
      assert.ok(found.length > premises);
      assert.deepEqual(found.filter((line) => !line.whole || line.size < 13), []);
    }));
}

test("what repeats is named, defined in a legend and on hover, and can be written out", () =>
  visit(DOUBLE, async (page) => {
    await says(region(page, "Names"), /v1 ?\(double, x, E1, \[\]\)/);
    await tree(page).locator(".named", { hasText: "v1" }).first().hover();
    await says(page.getByRole("tooltip"), /^v1 = \(double, x, if zero\?/);
    await choose(page, "View", "Write names out");
    await counts(tree(page).locator(".named"), 0);
    await counts(region(page, "Names"), 0);
  }));

test("a store is defined by its change", () =>
  visit({ lang: "while", program: "a := 6; b := 7; c := 8", state: "[a ↦ 1, b ↦ 2, c ↦ 3, d ↦ 4, e ↦ 5, f ↦ 6, g ↦ 7, h ↦ 8]" }, (page) => says(region(page, "Names"), /s2 ?s1\[a ↦ 6\]/)));

test("the tree zooms, pans and fits", () =>
  visit(FACTORIAL, async (page) => {
    await press(page, "Expand all");
    const first = await typeSize(page);
    await press(page, "Zoom in");
    assert.ok((await typeSize(page)) > first);
    const [area, before] = [await bounds(tree(page)), await bounds(nodes(page).first())];
    await page.mouse.move(area.x + 200, area.y + 4);
    await page.mouse.down();
    await page.mouse.move(area.x + 100, area.y + 4);
    await page.mouse.up();
    assert.equal(Math.round((await bounds(nodes(page).first())).x - before.x), -100);
    const zoomed = await typeSize(page);
    await page.keyboard.down("Control");
    await page.mouse.wheel(0, -40);
    await page.keyboard.up("Control");
    await eventually(async () => assert.ok((await typeSize(page)) > zoomed));
    await press(page, "Fit");
    assert.deepEqual((await lines(nodes(page))).filter((line) => !line.whole), []);
  }));

test("the tree opens to a depth, and focuses on a subtree with a way back", () =>
  visit(FACTORIAL, async (page) => {
    await page.getByText("View", { exact: true }).click();
    await page.getByLabel("Expand to depth").fill("1");
    await page.keyboard.press("Enter");
    await counts(nodes(page), 3);
    await page.keyboard.press("Escape");
    await nodes(page).nth(2).focus();
    await choose(page, "View", "Focus on the selected node");
    assert.equal((await rules(page))[0], "while-true");
    await page.getByRole("group", { name: "Breadcrumb" }).getByRole("button", { name: "Whole tree" }).click();
    await eventually(async () => assert.equal((await rules(page))[0], "seq"));
  }));

test("the outline indents premises under their conclusion", () =>
  visit(FACTORIAL, async (page) => {
    await choose(page, "View", "Outline");
    const [root, premise] = [await bounds(nodes(page).nth(0)), await bounds(nodes(page).nth(1))];
    assert.ok(premise.y > root.y && premise.x > root.x);
  }));

test("only what is in view of a large tree is in the DOM", () =>
  visit({ ...FACTORIAL, program: "while ¬(x = 1) do x := x - 1", state: "[x ↦ 400]" }, async (page) => {
    await press(page, "Expand all");
    const near = await spoken(page);
    assert.ok(near.length < 100, `${near.length} of 799 nodes`);
    await nodes(page).first().press("End");
    await eventually(async () => assert.ok((await rules(page)).includes("while-false")));
    assert.ok((await nodes(page).count()) < 100);
  }));

test("the redex, its result and the changed entry are marked, and a node marks its phrase", () =>
  visit({ lang: "l1", program: "l := 2 + 3; skip", state: "{k ↦ 1, l ↦ 0}" }, async (page) => {
    const marked = async (/** @type {string} */ selector) => Promise.all((await page.locator(selector).all()).map(textOf));
    assert.deepEqual(await marked("[role=tree] .redex"), ["2 + 3", "2 + 3", "2 + 3"]);
    assert.deepEqual(await marked("[role=tree] .reduct"), ["5", "5", "5"]);
    assert.deepEqual([await marked(".steps .redex"), await marked("[aria-current=step] .reduct")], [["2 + 3"], ["5"]]);
    await nodes(page).nth(1).hover();
    await eventually(async () => assert.equal((await page.locator(".editor .pointed").allTextContents()).join(""), "l := 2 + 3"));
    await press(page, "Next step");
    assert.deepEqual(await marked("[role=tree] .changed"), ["l ↦ 5", "l ↦ 5"]);
  }));

test("a selected node shows its rule and instance, a metavariable and its value in one colour", () =>
  visit({ lang: "l1" }, async (page) => {
    const inspector = region(page, "Selected rule");
    await nodes(page).nth(1).click();
    await says(inspector, /Rule.*n1 \+ n2.*\(op \+\).*Instance.*2 \+ 3.*n1 is 2/);
    const colour = (/** @type {number} */ figure, /** @type {RegExp} */ hasText) =>
      inspector.locator(".figure").nth(figure).locator(".bound", { hasText }).first().evaluate((it) => getComputedStyle(it).color);
    assert.equal(await colour(0, /^n1$/), await colour(1, /^2$/));
    assert.notEqual(await colour(0, /^n1$/), await colour(0, /^n2$/));
  }));

test("the rule sheet lights the step's rules, and finds a rule's next use", () =>
  visit(SUM, async (page) => {
    await press(page, "Rules");
    const sheet = region(page, "Rules");
    await says(sheet.locator(".grammar"), /while e do e/);
    await counts(sheet.locator(".rules button"), 13);
    assert.deepEqual(await sheet.locator(".lit .label:has-text('(assign1)'), .lit .label:has-text('(seq2)')").count(), 2);
    await counts(sheet.locator(".lit"), 2);
    await sheet.getByRole("button", { name: "(if2)" }).click();
    await says(position(page), "step 45 of 45");
    await says(sheet.locator(".lit"), /\(if2\).*in this tree · 1 use/);
  }));

test("a stuck program has a failing goal, one sentence, and other near misses", () =>
  visit(STUCK, async (page) => {
    await says(page.locator(".explanation > p"), "(op +) needs an integer on the right, and found true.");
    await says(tree(page).locator(".culprit"), /2 \+ true.*✗/);
    await page.getByText("Other near misses").click();
    assert.ok(await page.locator(".explanation li").first().isVisible());
    await box(page, "Program").fill("15 + !l");
    await press(page, "Add l to the state");
    await says(status(page), "Done in 2 steps: 15, {l ↦ 0}");
  }));

test("an ill-typed program keeps the premises that hold", () =>
  visit(ILL_TYPED, async (page) => {
    await says(page.locator(".explanation > p"), "(if) needs bool from its first premise, and 5 gives int.");
    assert.deepEqual(await rules(page), ["int", "bool", "int"]);
    await counts(tree(page).locator(".culprit"), 1);
  }));

test("an endless program shows the goal that needs itself", () =>
  visit({ lang: "while", program: "while true do skip" }, async (page) => {
    await says(status(page), "Loops: it never ends");
    await says(page.locator(".explanation > p"), /is needed for its own proof/);
    await says(tree(page).locator(".culprit"), /while true do skip/);
  }));

test("a comparison says whether two semantics, or two options, agree", async () => {
  await visit(FACTORIAL, async (page) => {
    await choose(page, "More", "Compare two semantics");
    await says(page.locator(".compare-bar .status"), "The results agree.");
    await says(region(page, "Compared run").getByRole("status"), /^Done in \d+ steps: \[x ↦ 1, y ↦ 120\]/);
  });
  await visit({ lang: "fun", program: "let x = 1 in let f = proc (y) (x + y) in let x = 2 in (f 3)" }, async (page) => {
    await choose(page, "More", "Compare two semantics");
    await says(page.locator(".compare-bar .status"), "The results differ.");
    await select(page, "There: Scope").selectOption("static");
    await says(page.locator(".compare-bar .status"), "The results agree.");
    await press(page, "Stop comparing");
    await counts(page.getByRole("tree"), 1);
  });
});

test("“read as” brackets the program, and misleading indentation brings a hint", () =>
  visit({ lang: "while", program: "while x ≤ 3 do\n  x := x + 1;\n  y := 1 + 2 ⋆ x", state: "x = 1" }, async (page) => {
    await says(page.locator(".hint"), /Line 3.*indented under the while, but runs after it/);
    await button(page, "Read as").click();
    await drawn(page);
    await says(page.locator(".read-as"), /^\(while .*\); \(y := \(1 \+ \(2 . x\)\)\)$/);
  }));
