// What a page is expected to do: links, Back, drafts, files, print, and working offline.

import assert from "node:assert/strict";
import { test } from "node:test";
import { drawn, fragment, startSite } from "./harness.js";
import { FACTORIAL, SUM } from "./programs.js";
import { address, bounds, box, button, choose, counts, download, nodes, pickLanguage, position, press, says, select, spoken, status, visitor } from "./visit.js";

const visit = visitor();

/** Opens the page again with nothing in its address. @param {import("./visit.js").Page} page */
const returnLater = (page) => page.goto(page.url().split("#")[0]);

test("a link written by hand sets the options, the input and the program", () =>
  visit("#lang=fun&opt=scope:dynamic&input=4&program=let%20x%20=%20read%20in%20x%20%2B%201", async (page) => {
    await says(status(page), /^Done: 5,/);
    assert.equal(await select(page, "Scope").inputValue(), "dynamic");
  }));

test("the address holds the work, and Share gives the same", () =>
  visit(SUM, async (page) => {
    await box(page, "State").fill("l1 = 2, l2 = 0");
    await press(page, "Last step");
    const [link, seen] = [await address(page, /step=32/), await spoken(page)];
    await press(page, "Share");
    assert.equal(new URL(await box(page, "Link").inputValue()).hash.replace(/&folds=[^&]*/, ""), link);
    await visit(link, async (other) => {
      await says(position(other), "step 32 of 32");
      assert.deepEqual(await spoken(other), seen);
    });
  }));

test("Back undoes a change of example or language, and Forward makes it again", () =>
  visit({ lang: "l1" }, async (page) => {
    await box(page, "Program").fill("40 + 2");
    await select(page, "Example").selectOption({ label: "The sum loop" });
    await pickLanguage(page, "while");
    await page.goBack();
    await says(status(page), /^Done in 45 steps/);
    await page.goBack();
    await says(status(page), /^Done in 1 step: 42/);
    await page.goForward();
    await says(status(page), /^Done in 45 steps/);
  }));

test("a draft survives leaving the page", () =>
  visit("", async (page) => {
    await box(page, "Program").fill("40 + 2");
    await returnLater(page);
    await says(status(page), /^Done in 1 step: 42/);
  }));

test("a draft that brought the page down is shown, and run only when asked", () =>
  visit(
    "",
    async (page) => {
      await says(page.getByRole("alert"), /This draft did not finish opening last time/);
      assert.equal(await box(page, "Program").inputValue(), "7");
      await says(status(page), "Not run");
      await press(page, "Run it");
      await says(status(page), /^Done in 0 steps: 7/);
    },
    { before: () => Object.assign(localStorage, { "stepladder.draft": "v=1&program=7", "stepladder.opening": "13 v=1&program=7" }) },
  ));

test("a file opens by the picker, in UTF-16 with Windows line ends, and saves again", () =>
  visit({ lang: "l1", state: SUM.state }, async (page) => {
    const [picker] = await Promise.all([page.waitForEvent("filechooser"), choose(page, "More", "Open a file…")]);
    const buffer = Buffer.from("\ufeff" + SUM.program.replaceAll("\n", "\r\n"), "utf16le");
    await picker.setFiles({ name: "sum.txt", mimeType: "text/plain", buffer });
    await says(status(page), /^Done in 45 steps/);
    await page.getByText("More", { exact: true }).click();
    assert.equal((await download(page, "Save the program")).bytes.toString(), SUM.program);
  }));

test("a file in a Korean code page opens, and the guess is named", () =>
  visit({ lang: "while", state: "x = 0" }, async (page) => {
    const buffer = Buffer.from([0xc7, 0xd5, ...Buffer.from(" := 1")]);
    await page.locator("input[type=file]").setInputFiles({ name: "sum.txt", mimeType: "text/plain", buffer });
    await says(page.locator(".notice"), /^sum.txt: this file is not in UTF-8.*Korean/);
    assert.equal(await box(page, "Program").inputValue(), "합 := 1");
  }));

test("a file opens by a drop, and one that is too large is refused", () =>
  visit("", async (page) => {
    const drop = (/** @type {string} */ text) =>
      page.evaluate((text) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([text], "dropped.txt"));
        document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
      }, text);
    await drop("40 + 2");
    await says(status(page), /^Done in 1 step: 42/);
    await drop("1".repeat(2_000_001));
    await says(page.getByRole("alert"), /dropped.txt is larger than the limit/);
    assert.equal(await box(page, "Program").inputValue(), "40 + 2");
  }));

test("the editor colours the keywords of the language in use", () =>
  visit({ lang: "l1", program: "let x = 1 in if true then x else 2" }, async (page) => {
    await counts(page.locator(".editor .keyword:text-is('if')"), 1);
    await counts(page.locator(".editor .keyword:text-is('let')"), 0);
    await pickLanguage(page, "simpl");
    await counts(page.locator(".editor .keyword:text-is('let')"), 1);
  }));

test("print has the program and the whole width of the tree, and no controls", () =>
  visit(FACTORIAL, async (page) => {
    await press(page, "Expand all");
    await page.setViewportSize({ width: 720, height: 1000 });
    await page.emulateMedia({ media: "print" });
    await drawn(page);
    await counts(page.getByRole("button"), 0);
    assert.ok(await page.locator(".editor pre").first().isVisible());
    for (const label of await nodes(page).locator(".line").all()) {
      const { x, width } = await bounds(label);
      assert.ok(x >= 0 && x + width <= 720);
    }
    assert.match((await page.pdf()).toString("latin1"), /\/Count 1\b/);
  }));

test("after one visit the page works with no server", async (context) => {
  const site = await startSite();
  context.after(site.close);
  const { page, faults } = await site.open();
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  site.stopServer();
  await page.goto("about:blank");
  await page.goto(site.url + fragment(FACTORIAL));
  await says(status(page), /y ↦ 120/);
  assert.ok(await button(page, "Expand all").isVisible());
  assert.equal(await page.evaluate(async () => (await document.fonts.load("italic 1em Stepladder")).length), 1);
  assert.deepEqual(faults, []);
});
