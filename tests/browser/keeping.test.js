// Work is never lost: the draft, the list of recent work, and the address.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT, fragment } from "./harness.js";
import { SUM } from "./programs.js";
import { address, box, button, choose, counts, eventually, pickLanguage, position, press, says, select, status, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

/** @param {string} name */
const fixture = (name) => readFileSync(join(ROOT, "tests/stored", name), "utf8").trim();
/** @param {Page} page */
const entries = (page) => page.getByRole("dialog", { name: "Recent work" }).locator(".entry");
/** @param {Page} page */
const stored = (page) => page.evaluate(() => Object.entries(localStorage).filter(([key]) => key !== "stepladder.opening").sort());

/** Loads the page anew. @param {Page} page */
async function load(page, hash = "", url = page.url()) {
  await page.goto("about:blank");
  await page.goto(url.split("#")[0] + hash);
  await says(status(page), /^(?!Reading)./);
  return page;
}

/** @param {Page} page */
const secondTab = async (page, hash = "") => load(await page.context().newPage(), hash, page.url());

/** Types a program, and waits until it is saved. @param {Page} page @param {string} program */
async function write(page, program) {
  await box(page, "Program").fill(program);
  await eventually(async () => assert.ok(decodeURIComponent(await page.evaluate(() => location.hash)).includes(`program=${program}`)));
}

/** The programs in the list, the latest first. @param {Page} page @param {string[]} programs */
async function lists(page, programs) {
  await press(page, "Recent");
  await eventually(async () => assert.deepEqual(await entries(page).locator("code").allTextContents(), programs));
  await press(page, "Close");
}

/** @param {Page} page @param {string} hasText */
async function reopen(page, hasText) {
  await press(page, "Recent");
  await entries(page).filter({ hasText }).click();
  await counts(page.getByRole("dialog"), 0);
}

test("stepping through a link, and running it otherwise, stores nothing", () =>
  visit("", async (page) => {
    await write(page, "40 + 2");
    const before = await stored(page);
    await load(page, fragment({ ...SUM, state: "l1 = 2, l2 = 0" }));
    await press(page, "Next step");
    await address(page, /step=2/);
    await press(page, "Types");
    await load(page);
    await says(status(page), /^Done in 1 step: 42/);
    assert.deepEqual(await stored(page), before);
  }));

test("editing a link makes it the draft, and the draft before it is listed", () =>
  visit("", async (page) => {
    await write(page, "40 + 2");
    await load(page, fragment({ program: "1 + 1" }));
    await write(page, "1 + 12");
    await load(page);
    await says(status(page), /: 13/);
    await lists(page, ["1 + 12", "40 + 2"]);
  }));

test("typing makes one entry, and pasting over it or clearing it another", () =>
  visit("", async (page) => {
    for (const program of ["100", "100 +", "100 + 2", "100 + 23"]) await write(page, program);
    await lists(page, ["100 + 23"]);
    await write(page, "if true then 1 else 2");
    await write(page, "");
    await write(page, "7");
    await lists(page, ["7", "if true then 1 else 2", "100 + 23"]);
  }));

test("two tabs keep their own work", () =>
  visit("", async (page) => {
    await write(page, "40 + 2");
    const other = await secondTab(page);
    await write(other, "40 + 21");
    await lists(other, ["40 + 21", "40 + 2"]);
    await write(page, "40 + 3");
    await lists(other, ["40 + 3", "40 + 21"]);
    await Promise.all([page.reload(), other.reload()]);
    await says(status(page), /: 43/);
    await says(status(other), /: 61/);
  }));

test("an example, a file and a link each list the program that they replace, however soon", () =>
  visit("", async (page) => {
    await box(page, "Program").fill("1 + 1");
    await select(page, "Example").selectOption({ label: "The sum loop" });
    await select(page, "Example").selectOption("0");
    await box(page, "Program").fill("2 + 2");
    await page.locator("input[type=file]").setInputFiles({ name: "three.txt", mimeType: "text/plain", buffer: Buffer.from("3 + 3") });
    await says(status(page), /: 6/);
    await box(page, "Program").evaluate((area, hash) => {
      /** @type {HTMLTextAreaElement} */ (area).value = "3 + 34";
      area.dispatchEvent(new Event("input", { bubbles: true }));
      location.hash = hash;
    }, fragment({ program: "5 + 5" }));
    await says(status(page), /: 10/);
    await lists(page, ["3 + 34", "2 + 2", "1 + 1"]);
    await reopen(page, "2 + 2");
    await says(status(page), /: 4/);
    await lists(page, ["2 + 2", "5 + 5", "3 + 34", "1 + 1"]);
    await page.goBack();
    await says(status(page), /: 10/);
  }));

test("a program stays listed under the language that reads it", () =>
  visit({ lang: "l1" }, async (page) => {
    await write(page, "l := 40 + 2; !l");
    for (const id of ["while", "fun", "imp"]) await pickLanguage(page, id);
    await press(page, "Recent");
    await counts(entries(page), 2);
    await says(entries(page).last(), /^L1 /);
  }));

test("edited rules outlast another language and a new visit", () =>
  visit({ lang: "l1" }, async (page) => {
    await choose(page, "More", "Edit the rules");
    const rules = (await box(page, "Definition").inputValue()).replace("(op1)", "(left-first)");
    await box(page, "Definition").fill(rules);
    await says(page.getByRole("treeitem").first(), /left-first/);
    await pickLanguage(page, "while");
    await write(page, "x := 1");
    await load(page);
    await reopen(page, "with its own rules");
    await says(page.getByRole("treeitem").first(), /left-first/);
  }));

test("an exercise that is half done is listed when it is left", () =>
  visit({ lang: "l1", practice: "rules" }, async (page) => {
    await press(page, "(op1)");
    await press(page, "Practise");
    await reopen(page, "practice, 1 move");
    await says(page.getByRole("treeitem").first(), /op1/);
    await says(status(page), /pick the rule/);
  }));

test("the released draft and a stored entry open from the list, and the draft outlasts the next", () =>
  visit({ lang: "fun" }, async (page) => {
    await page.evaluate((items) => Object.assign(localStorage, items), { "stepladder.draft": fixture("v1.draft"), "stepladder.recent.0": fixture("v1.recent") });
    await press(page, "Recent");
    await says(entries(page).first(), /^L1 your draft l2 := 0; while/);
    await entries(page).last().click();
    await says(status(page), /^Done: \[x ↦ 3, y ↦ 4\]/);
    await load(page);
    await reopen(page, "l2 := 0; while");
    await says(status(page), /^Done in 45 steps/);
  }));

test("an entry is removed and put back, and past a hundred the oldest goes", () =>
  visit("", async (page) => {
    await page.evaluate(() => {
      for (let n = 1; n <= 100; n++) localStorage.setItem(`stepladder.recent.${n}`, `recent=1&saved=${n}&v=1&program=${n}`);
    });
    await write(page, "<b>101</b>");
    await press(page, "Recent");
    await counts(entries(page), 100);
    await says(entries(page).last().locator("code"), "2");
    await button(page, "Remove").nth(1).click();
    await press(page, "Put back");
    await button(page, "Remove").first().click();
    await says(entries(page).first().locator("code"), "<b>101</b>");
    await load(page);
    await says(status(page), /^Done in 3 steps: 18/);
    await lists(page, Array.from({ length: 99 }, (_, index) => String(100 - index)));
  }));

test("when storage is refused the reader is told, what it held stays, and the list lasts as long as the tab", () =>
  visit("", async (page) => {
    await write(page, "40 + 2");
    const before = await stored(page);
    await page.evaluate(() => {
      Storage.prototype.setItem = () => {
        throw new DOMException("full", "QuotaExceededError");
      };
    });
    await write(page, "40 + 21");
    await says(page.getByRole("alert"), /storage is full or switched off/);
    await select(page, "Example").selectOption("1");
    await reopen(page, "only in this tab");
    await says(status(page), /: 61/);
    assert.deepEqual(await stored(page), before);
  }));

test("the address keeps within Safari's hundred calls in 30 seconds, and ends up right", () =>
  visit({ ...SUM, state: "l1 = 100, l2 = 0" }, async (page) => {
    // Half a minute of a key held down, and of a menu run through, on a clock that the test moves.
    await page.clock.install();
    await page.evaluate(() => {
      /** @type {number[]} */
      const calls = [];
      for (const name of /** @type {const} */ (["pushState", "replaceState"])) {
        const call = history[name].bind(history);
        history[name] = (...given) => (calls.push(performance.now()), call(...given));
      }
      Object.assign(window, { calls });
    });
    for (let turn = 1; turn <= 200; turn++) {
      await page.keyboard.press("ArrowRight");
      if (turn > 120) await button(page, turn % 2 ? "Types" : "Small-step").dispatchEvent("click");
      await page.clock.runFor(130);
    }
    await page.keyboard.press("ArrowRight");
    await says(position(page), /^step 2 of/);
    await address(page, /sem=small.*step=2$/);
    const calls = await page.evaluate(() => /** @type {number[]} */ (Reflect.get(window, "calls")));
    assert.ok(calls.length > 50, `${calls.length} calls`);
    assert.deepEqual(calls.filter((time, index) => calls[index + 100] - time < 30_000), []);
  }));

test("a reload keeps a change that the address did not have yet", () =>
  visit({ program: "1 + 1" }, async (page) => {
    await page.evaluate(() => {
      history.replaceState = () => {
        throw new DOMException("too many calls", "SecurityError");
      };
    });
    await box(page, "Program").fill("40 + 2");
    await page.reload();
    await says(status(page), /: 42/);
    await address(page, /program=40/);
  }));
