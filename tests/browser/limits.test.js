// Damaged work, unwilling browsers, and programs that are very long or deep.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateRawSync } from "node:zlib";
import { SUM } from "./programs.js";
import { address, box, button, counts, eventually, nodes, position, press, says, select, status, textOf, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

/** @param {Page} page */
async function stillWorks(page) {
  await box(page, "Program").fill("40 + 2");
  await says(status(page), /: 42/);
}

/** @param {string} fields */
const compressed = (fields) => `#v=1&z=${deflateRawSync(fields).toString("base64url")}`;

/** @type {[string, string, RegExp][]} */
const LINKS = [
  ["is damaged", "#v=1&step=many&program=1%FF", /This link is damaged/],
  ["was cut short", compressed(`lang=l1&program=${SUM.program}`).slice(0, -20), /This link is damaged/],
  ["is from a newer version", "#v=99&lang=l1&novelty=1", /This link is from a newer Stepladder/],
  ["names an unknown language", "#v=1&lang=cobol", /“cobol”, a language that is not known/],
  ["names an unknown semantics", "#v=1&lang=l1&sem=huge", /left out.*huge/],
  ["names an unknown option", "#v=1&lang=l1&opt=speed:high", /left out.*speed/],
  ["decompresses past the limit", compressed(`program=${"1".repeat(5_000_000)}`), /more than the limit/],
];

for (const [fault, link, message] of LINKS) {
  test(`a link that ${fault} gives a message and a working page`, () =>
    visit(link, async (page) => {
      await counts(page.getByRole("alert").filter({ hasText: message }), 1);
      await stillWorks(page);
    }));
}

test("a damaged draft gives a message and a working page", () =>
  visit(
    "",
    async (page) => {
      await says(page.getByRole("alert"), /This draft is damaged/);
      await stillWorks(page);
    },
    { before: () => localStorage.setItem("stepladder.draft", "v=1&z=!!") },
  ));

const STORAGE = {
  disabled: () => {
    Object.defineProperty(window, "localStorage", {
      get() {
        throw new DOMException("denied", "SecurityError");
      },
    });
  },
  full: () => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(String(key), "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  },
};

for (const [fault, before] of Object.entries(STORAGE)) {
  test(`${fault} storage gives a message, and the address still holds the work`, () =>
    visit(
      "",
      async (page) => {
        await stillWorks(page);
        await says(page.getByRole("alert"), /storage is full or switched off/);
        await address(page, /program=40/);
      },
      { before },
    ));
}

test("a long run is stopped, continued, and browsed", () =>
  visit({ ...SUM, state: "l1 = 0, l2 = 0" }, async (page) => {
    // The page presses Stop itself as soon as it is there, so that the run cannot win the race.
    await page.evaluate(() => {
      new MutationObserver((_, observer) => {
        const stop = document.querySelector("progress + button");
        if (stop instanceof HTMLElement) observer.disconnect(), stop.click();
      }).observe(document.body, { childList: true, subtree: true });
    });
    await box(page, "State").fill("l1 = 20000, l2 = 0");
    await says(status(page), /^Limit: cut off after [\d,]+ steps/);
    await press(page, "Continue");
    await says(status(page), "Done in 260,006 steps: skip, {l₁ ↦ 0, l₂ ↦ 200010000}");
    await counts(button(page, "Continue"), 0);
    await press(page, "Last step");
    await says(position(page), "step 260,006 of 260,006");
    await says(nodes(page), /200010000/);
  }));

/** @type {[string, Record<string, string>, string, RegExp][]} */
const DEEP = [
  ["20,000 nested brackets", { lang: "l1" }, `${"(".repeat(20_000)}1 + 2${")".repeat(20_000)}`, /^Done in 1 step: 3/],
  ["20,000 nested sums", { lang: "fun" }, `${"(1 + ".repeat(20_000)}1${")".repeat(20_000)}`, /^Done: 20001,/],
  ["5,000 lines", { lang: "while", state: "x = 0" }, Array(5_000).fill("x := x + 1").join(";\n"), /^Done: \[x ↦ 5000\]/],
  ["endless recursion", { lang: "fun" }, "letrec f(x) = (f (x + 1)) + 1 in (f 0)", /^Limit: cut off/],
  ["repeated squaring", { lang: "while", state: "x = 2" }, "while true do x := x * x", /^Limit: cut off/],
];

for (const [name, work, program, outcome] of DEEP) {
  test(`a program of ${name} has an outcome and a tree`, () =>
    visit(work, async (page) => {
      const buffer = Buffer.from(program);
      await page.locator("input[type=file]").setInputFiles({ name: "deep.txt", mimeType: "text/plain", buffer });
      await says(status(page), outcome);
      await eventually(async () => assert.notEqual(await textOf(nodes(page).first()), ""));
      await press(page, "Expand all");
      await select(page, "Example").selectOption("1");
      await says(status(page), /^Done/);
    }));
}
