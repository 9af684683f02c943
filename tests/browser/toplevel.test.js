// Programs of several definitions, and the place of a type error.

import assert from "node:assert/strict";
import { test } from "node:test";
import { box, counts, eventually, nodes, position, press, says, visitor } from "./visit.js";

const visit = visitor();
const PROGRAM = "let double x = x * 2\nlet y = double 21";

/** @param {import("./visit.js").Page} page */
const phrases = (page) => page.getByRole("list", { name: "Top level" }).getByRole("button");

test("top-level phrases are listed with their types or values, and each opens its tree", () =>
  visit({ lang: "ocaml", sem: "types", program: PROGRAM }, async (page) => {
    await eventually(async () => assert.deepEqual(await phrases(page).allTextContents(), ["val double : int -> int", "val y : int"]));
    await phrases(page).last().click();
    await says(nodes(page).first().locator(".spoken"), /^(?!.*x \* 2).*double 21/);
    await counts(page.getByRole("group", { name: "Breadcrumb" }), 1);
    await press(page, "Small-step");
    await says(phrases(page).last(), /y = 42/);
    await phrases(page).last().click();
    await says(position(page), /^step (\d+) of \1$/);
    await box(page, "Program").fill("1 + 2");
    await counts(phrases(page), 0);
  }));

test("a long program's types and its tree both follow an edit", () => {
  const long = Array.from({ length: 30 }, (_, index) => `let f${index} x = x + ${index}`).join("\n");
  return visit({ lang: "ocaml", sem: "types", program: long }, async (page) => {
    for (const [last, type] of [["f1 2", "int"], ["true", "bool"]]) {
      await box(page, "Program").fill(`${long} ;; ${last}`);
      await says(phrases(page).last(), `- : ${type}`);
      await says(nodes(page).first().locator(".spoken"), new RegExp(`: ${type}, by`));
    }
    await press(page, "First step");
    await says(position(page), /^replay 1 of/);
  });
});

test("a type error marks its phrase, under the typing and while the program is run", () =>
  visit({ lang: "ocaml", sem: "types", program: "let x = 1\nlet y = x + true" }, async (page) => {
    await says(page.locator(".editor .wrong"), "true");
    await press(page, "Small-step");
    await says(page.locator(".editor .doubtful"), "true");
    await box(page, "Program").fill(PROGRAM);
    await counts(page.locator(".editor :is(.wrong, .doubtful)"), 0);
  }));
