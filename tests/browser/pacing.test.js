// Work that takes more than one task: the page goes on answering, and what was asked for last is what is shown.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "./harness.js";
import { address, box, button, choose, counts, download, eventually, nodes, press, says, select, status, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

const LONG = "x := x + 1;\n".repeat(20_000);
const COUNTDOWN = { lang: "while", program: "while 1 <= x do x := x - 1" };
/** L1 with many more rules, which take several slices to load. */
const LARGE = readFileSync(join(ROOT, "languages/l1.sos"), "utf8").replace(
  "axiom (seq1)",
  Array.from({ length: 2_000 }, (_, n) => `axiom (r${n})  ⟨${n + 1000}; e2, s⟩ ⟶ ⟨e2, s⟩\n`).join("") + "axiom (seq1)",
);

/**
 * Gives a box one text and then another before any later task, and says what the status was in between.
 * @param {Page} page @param {string} name @param {string[]} texts
 */
function typeTwice(page, name, texts) {
  return box(page, name).evaluate(async (element, [first, second]) => {
    const type = async (/** @type {string} */ text) => {
      /** @type {HTMLTextAreaElement} */ (element).value = text;
      element.dispatchEvent(new Event("input", { bubbles: true }));
      for (let turn = 0; turn < 20; turn++) await Promise.resolve();
      return document.querySelector("[role=status]")?.textContent;
    };
    const between = await type(first);
    await type(second);
    return between;
  }, texts);
}

test("a long program is read between tasks, and gives way to a later one", () =>
  visit({ lang: "while", program: "skip" }, async (page) => {
    assert.equal(await typeTwice(page, "Program", [LONG, "y := 42"]), "Reading…");
    await says(status(page), /^Done: \[y ↦ 42\]/);
    await typeTwice(page, "Program", [LONG + "x := (", LONG + "y := x"]);
    await says(status(page), /^Done: \[x ↦ 20000, y ↦ 20000\]/);
    await counts(page.getByRole("alert"), 0);
  }));

test("a mistake at the end of a long program is found in its place", () =>
  visit({ lang: "while", program: LONG + "y = 2" }, (page) => says(page.getByRole("alert"), /Line 20001, column 3: assignment is written/)));

test("a link with a large definition and no program opens its example", () =>
  visit({ def: LARGE }, async (page) => {
    await says(status(page), /^Done in 3 steps: 18/);
    assert.equal(await box(page, "Program").inputValue(), "(2 + 3) + (6 + 7)");
    await box(page, "Program").fill("2999; 5");
    await says(nodes(page).first(), /r1999/);
  }));

test("a large definition opened as a file brings its example, and Back undoes both", () =>
  visit({ lang: "while" }, async (page) => {
    const before = await box(page, "Program").inputValue();
    await page.locator("input[type=file]").setInputFiles({ name: "large.sos", mimeType: "text/plain", buffer: Buffer.from(LARGE) });
    await says(status(page), /^Done in 3 steps: 18/);
    await address(page, /&z=/);
    await page.goBack();
    await eventually(async () => assert.equal(await box(page, "Program").inputValue(), before));
  }));

test("a large export is whole, and only the last format asked for is given", () =>
  visit({ ...COUNTDOWN, state: "x = 1000" }, async (page) => {
    await press(page, "Export");
    await select(page, "What").selectOption("run");
    await select(page, "Format").selectOption("json");
    assert.equal(JSON.parse((await download(page, "Download")).bytes.toString()).tree_nodes.length, 2001);
  }));

test("a run goes on after an export of it has been given up", () =>
  visit({ ...COUNTDOWN, state: "x = 600000" }, async (page) => {
    await press(page, "Export");
    await select(page, "What").selectOption("step");
    await press(page, "Close");
    await press(page, "Continue");
    await says(status(page), /^Done: \[x ↦ 0\], derived in 1,200,001 nodes/);
  }));

test("the largest rule sheet arrives whole", () =>
  visit({ lang: "plotkin-modules" }, async (page) => {
    await press(page, "Export");
    await select(page, "What").selectOption("rules");
    const rules = (await download(page, "Download")).bytes.toString().match(/\\inferrule/g)?.length ?? 0;
    assert.ok(rules > 50);
    await press(page, "Close");
    await press(page, "Rules");
    await counts(page.locator(".rules li"), rules);
  }));

test("a graph is explored further, and drawn whole", () =>
  visit({ lang: "grammar" }, async (page) => {
    await choose(page, "More", "Graph of configurations");
    const summary = page.locator(".graph-summary");
    await says(summary, /So far: 4\d configurations/);
    await button(page, "Explore further").click();
    await says(summary, /So far: 8\d configurations/);
    const [configurations, transitions] = ((await summary.textContent()) ?? "").match(/\d+/g)?.map(Number) ?? [];
    await counts(page.locator(".vertex"), configurations);
    await counts(page.locator(".edge"), transitions);
    await counts(page.locator(".graph > svg > path"), transitions);
  }));
