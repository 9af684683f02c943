// The release build in Chromium: how soon it answers, how long it blocks, and what memory it takes.

import { readFileSync } from "node:fs";
import { drawn, fragment, startSite } from "../tests/browser/harness.js";

/** @typedef {import("playwright-core").Page} Page */

const site = await startSite();
const system = await site.browser.newBrowserCDPSession();

/** @param {string} what @param {number} figure @param {string} unit */
function report(what, figure, unit) {
  console.log(`| ${what} | ${Math.round(figure).toLocaleString("en")} ${unit} |`);
}

/** @param {Record<string, string>} fields */
async function open(fields) {
  const { page, context } = await site.open(fragment(fields));
  await page.evaluate(() => {
    const note = (/** @type {PerformanceObserverEntryList} */ list) =>
      list.getEntries().forEach((task) => performance.mark("task", { detail: task.duration }));
    new PerformanceObserver(note).observe({ type: "longtask" });
  });
  return { page, context };
}

/**
 * The milliseconds from giving a field a value, or clicking something, until the page is laid out again;
 * or until its status matches `until`.
 * @param {import("playwright-core").Locator} target @param {string | null} value @param {string} [until]
 */
function timed(target, value, until = "") {
  return target.evaluate(async (element, { value, until }) => {
    const start = performance.now();
    if (value === null) {
      element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    } else {
      /** @type {HTMLInputElement} */ (element).value = value;
      for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
    }
    do await new Promise((resolve) => setTimeout(resolve, until ? 10 : 0));
    while (!new RegExp(until).test(document.querySelector("[role=status]")?.textContent ?? ""));
    document.body.getBoundingClientRect();
    return performance.now() - start;
  }, { value, until });
}

/** @param {Page} page @param {string} name */
const textbox = (page, name) => page.getByRole("textbox", { name, exact: true });

/** The browser reports only tasks of over 50 ms. @param {Page} page @param {string} what */
async function reportCosts(page, what) {
  await drawn(page);
  const tasks = await page.evaluate(() => performance.getEntriesByName("task").map((it) => /** @type {PerformanceMark} */ (it).detail));
  report(`${what}: longest task${tasks.length ? "" : ", at most"}`, Math.max(50, ...tasks), "ms");
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  const peak = (/** @type {{ id: number }} */ { id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
  if (process.platform === "linux") {
    report(`${what}: the tab's peak memory`, Math.max(...processInfo.filter((it) => it.type === "renderer").map(peak)) / 1024, "MB");
  }
}

async function keystrokes() {
  const { page, context } = await open({});
  const select = (/** @type {string} */ name) => page.getByRole("combobox", { name, exact: true });
  const values = (/** @type {string} */ name) =>
    select(name).evaluate((it) => [.../** @type {HTMLSelectElement} */ (it).options].filter((it) => !it.disabled && !it.hidden).map((it) => it.value));
  const [times, loads] = /** @type {number[][]} */ ([[], []]);
  for (const language of await values("Language")) {
    loads.push(await timed(select("Language"), language));
    for (const example of await values("Example")) {
      await timed(select("Example"), example);
      await drawn(page);
      times.push(await timed(textbox(page, "Program"), `${await textbox(page, "Program").inputValue()} `));
    }
  }
  times.sort((a, b) => a - b);
  report(`Keystroke to tree, ${times.length} examples: median`, times[times.length >> 1], "ms");
  report("Keystroke to tree: 95th percentile", times[Math.floor(times.length * 0.95)], "ms");
  report("Keystroke to tree: slowest", times[times.length - 1], "ms");
  report("Changing language: slowest", Math.max(...loads), "ms");
  await context.close();
}

async function millionSteps() {
  const program = "l2 := 0; while !l1 >= 1 do (l2 := !l2 + !l1; l1 := !l1 + -1)";
  const { page, context } = await open({ lang: "l1", program, state: "l1=3, l2=0" });
  report("A million steps: speed", 999_992_000 / (await timed(textbox(page, "State"), "l1=76922, l2=0", "Done in 999,992")), "steps a second");
  const jumps = [];
  for (let step = 999_992; step > 0; step -= 49_999) jumps.push(await timed(page.getByRole("slider", { name: "Position" }), String(step)));
  report("A million steps: slowest of 21 jumps", Math.max(...jumps), "ms");
  await reportCosts(page, "A million steps");
  await context.close();
}

async function millionNodes() {
  const { page, context } = await open({ lang: "while", program: "while 1 <= x do (y := y + x; x := x - 1)", state: "x=3, y=0" });
  report("A million nodes: time to derive", await timed(textbox(page, "State"), "x=249999, y=0", "Done.*999,997"), "ms");
  const openings = [];
  for (let node = 999_990; node > 0; node -= 111_110) {
    await page.getByText("View", { exact: true }).click();
    openings.push(await timed(page.getByLabel("Go to node"), String(node)));
    await page.keyboard.press("Escape");
    await page.getByRole("button", { name: "Collapse all" }).click();
    await drawn(page);
    openings.push(await timed(page.getByRole("treeitem", { expanded: false }).last(), null));
  }
  report("A million nodes: slowest of going to 9 nodes and opening them", Math.max(...openings), "ms");
  await reportCosts(page, "A million nodes");
  await context.close();
}

async function longProgram() {
  const { page, context } = await open({ lang: "while", program: "skip" });
  const lines = Array.from({ length: 5_000 }, (_, line) => `if x <= ${line} then y := y + x * ${line} else (x := x - 1; skip)`);
  await timed(textbox(page, "Program"), lines.join(";\n"), "Done.*14,999");
  await reportCosts(page, "A 5,000-line program");
  await context.close();
}

console.log("\n| In Chromium | |\n|---|--:|");
try {
  for (const measure of [keystrokes, millionSteps, millionNodes, longProgram]) await measure();
} finally {
  await site.close();
}
