// Practising a derivation, and testing a theorem.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "./harness.js";
import { STUCK, TWICE } from "./programs.js";
import { box, choose, counts, eventually, press, region, rules, says, select, status, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

/** @param {Page} page */
const feedback = (page) => page.locator(".feedback");

/** @param {Page} page @param {string} result */
async function answer(page, result) {
  await box(page, "Result").fill(result);
  await press(page, "Check");
}

test("a small-step exercise answers wrong moves, and survives a reload", () =>
  visit({ lang: "l1", program: "(2 + 3) + 4" }, async (page) => {
    await press(page, "Practise");
    await press(page, "(op2)");
    await says(feedback(page), /^✗ \(op2\) needs a value/);
    await press(page, "(op1)");
    await press(page, "(op +)");
    await answer(page, "<6, {}>");
    await says(feedback(page), /^✗ .*6/);
    await answer(page, "<5, {}>");
    await page.reload();
    await says(status(page), /give the result/);
    await answer(page, "⟨5 + 4, ∅⟩");
    await says(feedback(page), /step 1 is done/);
    await press(page, "(op +)");
    await answer(page, "<9, {}>");
    await says(status(page), "Practice: complete");
    await says(page.getByRole("group", { name: "Summary" }), /3 goals: 1 right at the first try and 2 done earlier/);
  }));

test("a big-step exercise answers a false side condition, and survives a reload", () =>
  visit({ lang: "while", program: "while x ≤ 1 do x := x + 1", state: "x = 1", practice: "results" }, async (page) => {
    await press(page, "(while-false)");
    await says(feedback(page), /^✗ \(while-false\).*false/);
    await press(page, "(while-true)");
    await press(page, "(assign)");
    await answer(page, "[x -> 2]");
    await page.reload();
    await press(page, "(while-false)");
    await answer(page, "x = 2");
    await answer(page, "[x ↦ 2]");
    await says(status(page), "Practice: complete");
    assert.deepEqual(await rules(page), ["while-true", "assign", "while-false"]);
  }));

test("practice has a hint, finishing a branch, undo, “no rule applies” and fresh exercises", () =>
  visit({ ...STUCK, practice: "rules" }, async (page) => {
    await press(page, "No rule applies");
    await says(status(page), "Practice: complete");
    await press(page, "New exercise");
    await eventually(async () => assert.notEqual(await box(page, "Program").inputValue(), STUCK.program));
    await select(page, "Example").selectOption({ label: "Typing a conditional" });
    await press(page, "Hint");
    await says(feedback(page), "Hint: Try (if).");
    await press(page, "Finish this branch");
    await says(status(page), "Practice: complete");
    await press(page, "Undo");
    await says(status(page), /pick the rule/);
  }));

test("an inference is practised with the types that it ends with", () =>
  visit({ ...TWICE, program: "λx. x + 1", practice: "results" }, async (page) => {
    for (const rule of ["(abs)", "(add)", "(var)"]) await press(page, rule);
    await answer(page, "int -> int");
    await says(feedback(page), /^✗ /);
    await answer(page, "int");
    await press(page, "(int)");
    for (const type of ["int", "int", "int -> int"]) await answer(page, type);
    await says(status(page), "Practice: complete");
    await says(page.getByRole("group", { name: "Summary" }), /4 goals: 3 right at the first try and 1 after a mistake.*wrong result for \(var\)/s);
    await press(page, "Another exercise");
    await says(status(page), /pick the rule/);
  }));

test("a theorem that nothing tests is not called a pass", () => {
  const def = readFileSync(join(ROOT, "languages/l1.sos"), "utf8").replace(/^theorem .*\n/gm, "") + `
semantics never
judgment Γ ⊢ e ∷ T  @output T
run Γ ⊢ e ∷ T  @program e  @state Γ  @value T
axiom (none)  Γ ⊢ n ∷ int   if n < n
theorem "Progress" progress small never
`;
  return visit({ def, program: "1" }, async (page) => {
    await choose(page, "More", "Test theorems");
    await says(region(page, "Theorems").locator(".hint"), /^This is no pass, since it was not tested/);
  });
});

test("theorems that hold have no counterexample, and two programs can be told apart", () =>
  visit({ lang: "while", program: "x := x + x" }, async (page) => {
    await choose(page, "More", "Test theorems");
    const theorems = region(page, "Theorems");
    await counts(theorems.getByText(/no counterexample in [\d,]+ programs/), 3);
    await box(page, "Second").fill("x := 2 * x");
    await press(page, "Try random states");
    await says(theorems.locator("[aria-live]"), /no (difference|counterexample)/i);
    await box(page, "Second").fill("x := x * x");
    await press(page, "Try random states");
    await press(page, "Use that state");
    assert.match(await box(page, "State").inputValue(), /x ↦/);
  }));

test("a planted fault gives a counterexample that opens with its two steps", () => {
  const def = readFileSync(join(ROOT, "languages/l1.sos"), "utf8").replace("⟨v op e2, s⟩ ⟶ ⟨v op e2', s'⟩", "⟨e1 op e2, s⟩ ⟶ ⟨e1 op e2', s'⟩");
  return visit({ def, program: "1" }, async (page) => {
    await choose(page, "More", "Test theorems");
    await page.getByRole("listitem").filter({ hasText: "Determinacy" }).getByRole("button", { name: "Open the counterexample" }).click();
    await eventually(async () => assert.notEqual(await box(page, "Program").inputValue(), "1"));
    await says(page.getByRole("group", { name: "Possible steps" }), /^2 steps are possible/);
  });
});
