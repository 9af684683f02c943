// What the tests share: a site for each file, a fresh visitor for each test, and the page's parts by their names.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before } from "node:test";
import axe from "axe-core";
import { drawn, fragment, startSite } from "./harness.js";

/** @typedef {import("playwright-core").Page} Page */
/** @typedef {import("playwright-core").Locator} Locator */
/** @typedef {Awaited<ReturnType<typeof startSite>>} Site */

/** How long a test waits for the page before it gives up; no test measures time. */
export const PATIENCE = Number(process.env.STEPLADDER_PATIENCE ?? 60_000);

/** Starts a site for this file. The result opens work in a fresh profile, and fails the test on any console fault. */
export function visitor() {
  /** @type {Site} */
  let site;
  before(async () => void (site = await startSite()));
  after(() => site.close());
  /**
   * @param {string | Record<string, string | number>} work A link's fields, or its fragment.
   * @param {(page: Page) => Promise<unknown>} use
   * @param {Parameters<Site["open"]>[1]} [options]
   */
  return async (work, use, options) => {
    const { page, context, faults } = await site.open(typeof work === "string" ? work : fragment(work), options);
    try {
      await use(page);
    } finally {
      await context.close();
      assert.deepEqual(faults, []);
    }
  };
}

/** Retries a check until it passes. @param {() => Promise<unknown>} check */
export async function eventually(check) {
  for (const end = Date.now() + PATIENCE; Date.now() < end; ) {
    if (await check().then(() => true, () => false)) return;
    await new Promise((resolve) => setTimeout(resolve, 40));
  }
  await check();
}

/** Text as it would be typed: one kind of space, and no invisible joiners. @param {string | null} text */
const plain = (text) => (text ?? "").replace(/\u2060/g, "").replace(/\s+/g, " ").trim();

/** @param {Locator} part */
export const textOf = async (part) => plain(await part.textContent());

/** Waits for a part to have some text: all of a string, or a match. @param {Locator} part @param {string | RegExp} text */
export function says(part, text) {
  return eventually(async () => (typeof text === "string" ? assert.equal(await textOf(part), text) : assert.match(await textOf(part), text)));
}

/** @param {Locator} parts @param {number} count */
export const counts = (parts, count) => eventually(async () => assert.equal(await parts.count(), count));

/** @param {Page} page @param {string | RegExp} name */
export const button = (page, name) => page.getByRole("button", { name, exact: true });
/** @param {Page} page @param {string} name */
export const box = (page, name) => page.getByRole("textbox", { name, exact: true });
/** @param {Page} page @param {string} name */
export const select = (page, name) => page.getByRole("combobox", { name, exact: true });
/** @param {Page} page @param {string} name */
export const region = (page, name) => page.getByRole("region", { name, exact: true });
/** @param {Page} page */
export const tree = (page) => page.getByRole("tree", { name: "Derivation" });
/** @param {Page} page */
export const nodes = (page) => tree(page).getByRole("treeitem");
/** @param {Page} page */
export const status = (page) => page.getByRole("status").first();
/** @param {Page} page */
export const position = (page) => page.locator(".position").first();
/** What a screen reader says of each node, from the root up. @param {Page} page */
export const spoken = (page) => nodes(page).locator(".spoken").allTextContents();
/** The rule of each node, from the root up. @param {Page} page */
export const rules = async (page) => (await spoken(page)).flatMap((it) => /, by (.*), \d+ premise/.exec(it)?.[1] ?? []);

/** @param {Page} page @param {string | RegExp} name */
export async function press(page, name) {
  await button(page, name).click();
  await drawn(page);
}

/** @param {Page} page @param {"More" | "View"} menu @param {string} item */
export async function choose(page, menu, item) {
  await page.getByText(menu, { exact: true }).click();
  await press(page, item);
}

/** The button that names the language in use. @param {Page} page */
export const language = (page) => button(page, /^Language:/);

/** @param {Page} page @param {string} id */
export async function pickLanguage(page, id) {
  await language(page).click();
  await page.locator(`.language[value="${id}"]`).click();
  await counts(page.getByRole("dialog"), 0);
  await eventually(async () => assert.notEqual(await textOf(status(page)), "Reading…"));
  await drawn(page);
}

/** The ids of all the languages. @param {Page} page */
export async function languageIds(page) {
  await language(page).click();
  await page.getByRole("dialog").waitFor();
  const ids = await page.locator(".language").evaluateAll((all) => all.map((entry) => entry.getAttribute("value") ?? ""));
  await press(page, "Close");
  return ids;
}

/** The size of the tree's type, in pixels. @param {Page} page */
export const typeSize = (page) => nodes(page).first().evaluate((node) => parseFloat(getComputedStyle(node).fontSize));

/** Each line of some nodes, with its size and whether it is whole in the tree's box. @param {Locator} some */
export function lines(some) {
  return some.locator(".line > span").evaluateAll((all) =>
    all.map((line) => {
      const [inner, outer] = [line.getBoundingClientRect(), (line.closest("[role=tree]") ?? line).getBoundingClientRect()];
      const whole = inner.left >= outer.left && inner.right <= outer.right && inner.top >= outer.top && inner.bottom <= Math.min(outer.bottom, innerHeight);
      return { text: line.textContent, size: parseFloat(getComputedStyle(line).fontSize), whole };
    }),
  );
}

/** @param {Locator} part */
export async function bounds(part) {
  const found = await part.boundingBox();
  assert.ok(found, "it is drawn");
  return found;
}

/** The file that a button saves. @param {Page} page @param {string} name */
export async function download(page, name) {
  const [file] = await Promise.all([page.waitForEvent("download"), button(page, name).click()]);
  return { name: file.suggestedFilename(), bytes: readFileSync(await file.path()) };
}

/** The address, once it holds the latest change. @param {Page} page @param {RegExp} change */
export async function address(page, change) {
  await eventually(async () => assert.match(await page.evaluate(() => location.hash), change));
  return page.evaluate(() => location.hash);
}

/** What axe finds wrong with the page as it is now. @param {Page} page */
export async function violations(page) {
  if (await page.evaluate(() => !("axe" in window))) await page.evaluate(axe.source);
  const { violations } = await page.evaluate(() => /** @type {{ axe: typeof axe }} */ (/** @type {unknown} */ (window)).axe.run({ resultTypes: ["violations"] }));
  return violations.flatMap(({ id, nodes }) => nodes.slice(0, 3).map((node) => `${id}: ${node.html.slice(0, 120)} ${node.failureSummary}`));
}
