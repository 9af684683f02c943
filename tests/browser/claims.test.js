// Judgments, chains and whole derivations, pasted where a program goes.

import assert from "node:assert/strict";
import { test } from "node:test";
import { CHAIN, FACTORIAL, HOMEWORK, TWICE } from "./programs.js";
import { address, box, button, counts, download, eventually, nodes, position, press, region, rules, says, select, spoken, status, tree, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

/** @param {Page} page */
const findings = (page) => page.getByRole("list", { name: "Checked" }).getByRole("button");
/** @param {Page} page */
const verdicts = (page) => findings(page).getByRole("img").evaluateAll((signs) => signs.map((sign) => sign.ariaLabel));
/** @param {Page} page */
const underlined = async (page) => (await page.locator(".editor .wrong").allTextContents()).join("");

test("a judgment's form switches the semantics, the page says so, and its ? is filled in", () =>
  visit({ lang: "while" }, async (page) => {
    await box(page, "State").fill("");
    await box(page, "Program").fill("⟨y := 1; x := y, s⟩ ⇒ ?");
    await says(status(page), /^Done in 2 steps: s\[/);
    await says(page.getByText(/^Switched to/), /the small-step semantics/);
    assert.equal(await button(page, "Small-step").getAttribute("aria-pressed"), "true");
    await says(page.locator(".filled"), "Filled in: ⟨y := 1; x := y, s⟩ ⇒ ⟨x := y, s[y ↦ 1]⟩");
    await address(page, /sem=small/);
    await box(page, "Program").fill("y := 2");
    await says(status(page), /^Done in 1 step/);
    await counts(page.locator(".explanation"), 0);
  }));

test("a true claim shows its derivation, in text or in LaTeX", () =>
  visit({ lang: "l1", program: "{} ⊢ 1 + 2 : int" }, async (page) => {
    await says(status(page), "True: derived in 3 nodes");
    assert.deepEqual(await rules(page), ["op +", "int", "int"]);
    await box(page, "Program").fill(String.raw`$\langle (1 + 2) + 3, \emptyset \rangle \longrightarrow^* \langle 6, \emptyset \rangle$`);
    await says(status(page), "True, in 2 steps");
    await page.keyboard.press("Tab");
    await press(page, "Next step");
    await says(position(page), "tree 2 of 2");
    assert.deepEqual(await rules(page), ["op +"]);
  }));

test("a false chain opens at its first false link, with the difference marked", () =>
  visit(CHAIN, async (page) => {
    await says(status(page), "False");
    await says(page.locator(".explanation > p"), /^Link 3 of 4: .*skips steps/);
    await says(position(page), "tree 3 of 4");
    await says(page.locator(".difference dd").last().locator(".changed"), "skip; !l");
    await eventually(async () => assert.deepEqual(await verdicts(page), ["true", "true", "false", "true"]));
    assert.equal(await underlined(page), "⟶ ⟨!l, {l ↦ 5}⟩");
    await findings(page).first().click();
    await says(position(page), "tree 1 of 4");
    await press(page, "Show where");
    assert.deepEqual(await rules(page), ["seq2", "assign1"]);
    await box(page, "Program").fill(CHAIN.program.replace("⟶ ⟨!l", "⟶ ⟨skip; !l, {l ↦ 5}⟩ ⟶ ⟨!l"));
    await says(status(page), "True, in 5 steps");
    assert.equal(await underlined(page), "");
  }));

test("a pasted derivation has its wrong node marked and its assumption listed", () =>
  visit(HOMEWORK, async (page) => {
    await says(status(page), "False");
    await says(tree(page).locator(".culprit .spoken"), /^⟨x := 1, \[\]⟩ → \[x ↦ 2\], false. .*\(assign\)/);
    await says(region(page, "Selected rule").locator(".verdict"), /wrong at .?x/);
    await eventually(async () => assert.deepEqual(await verdicts(page), ["false", "assumed"]));
    assert.match(await underlined(page), /^\\langle x := 1.*mapsto 2\]$/);
    await press(page, "Collapse all");
    await says(nodes(page).locator(".elided"), "⋮ 2");
    await findings(page).last().click();
    await says(tree(page).locator(".assumed[aria-selected=true] .spoken"), /^⟨y := x, .*, assumed/);
    await press(page, "Export");
    await select(page, "What").selectOption("run");
    await select(page, "Format").selectOption("json");
    assert.equal(JSON.parse((await download(page, "Download")).bytes.toString()).claim, false);
  }));

test("an exported tree pastes back as true, and replays", () =>
  visit({ ...FACTORIAL, state: "x = 3" }, async (page) => {
    await press(page, "Export");
    await select(page, "What").selectOption("run");
    const latex = (await download(page, "Download")).bytes.toString();
    await press(page, "Close");
    await box(page, "State").fill("");
    await box(page, "Program").fill(latex);
    await says(status(page), /^True: .* right, in 11 nodes/);
    await press(page, "First step");
    await says(position(page), /^(replay|tree) 1 of/);
  }));

test("a function that is asked alone shows its calculation, and exports it", () =>
  visit({ lang: "while", program: "𝒜⟦x + 3⟧(s[x ↦ 2])" }, async (page) => {
    await says(status(page), "Done: 5");
    assert.deepEqual((await spoken(page)).map((line) => line.split(" = ").at(-1)), ["5", "2", "3"]);
    await press(page, "Export");
    await select(page, "Format").selectOption("text");
    await says(page.locator(".preview"), /𝒜⟦3⟧\(s\[x ↦ 2\]\) = 3/);
  }));

test("a symbolic run says what it depends on, and offers no more budget", () =>
  visit({ lang: "while", program: "⟨while ¬(x = 1) do x := x - 1, s⟩ ⇒* ?" }, async (page) => {
    await says(status(page), "Depends on s, after 1 step");
    await counts(button(page, "Continue"), 0);
  }));

test("an endless run that read an unset variable offers to set it", () =>
  visit({ lang: "while", program: "while x = 0 do skip" }, async (page) => {
    await press(page, "Set x");
    await counts(page.locator("#State:focus"), 1);
    await page.keyboard.type("7");
    await says(status(page), /^Done: \[x ↦ 7\]/);
  }));

test("an inference that fails names the two types, or the one that would contain itself", () =>
  visit({ ...TWICE, program: "(λf. f 1) 2" }, async (page) => {
    await says(status(page), /^Ill-typed/);
    await says(page.locator(".explanation > p"), /2 has type int, but int → α is expected. The int → α comes from \(app\) at f 1/);
    await box(page, "Program").fill("λx. x x");
    await says(page.locator(".explanation > p"), /no type contains itself/);
  }));
