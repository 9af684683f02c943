// The release build in Chromium: how soon it answers, how long it blocks, and what memory it takes.
// Arguments name the measurements to take; with none, all are taken.

import { readFileSync } from "node:fs";
import { drawn, fragment, startSite } from "../tests/browser/harness.js";
import { language, languageIds, press, select } from "../tests/browser/visit.js";

/** @typedef {import("playwright-core").Page} Page */

const COUNTDOWN = "while 1 <= x do (y := y + x; x := x - 1)";
/** The status of a page that has read its language and its program. */
const READ = "^(?!Reading)";
/** Milliseconds between the keystrokes of a quick typist. */
const BETWEEN_KEYS = 120;

const site = await startSite();
const system = await site.browser.newBrowserCDPSession();

/** @param {string} what @param {number} figure @param {string} unit */
function report(what, figure, unit) {
  console.log(`| ${what} | ${Math.round(figure).toLocaleString("en")} ${unit} |`);
}

/** @param {Record<string, string>} fields */
async function open(fields) {
  const { page, context } = await site.open(fragment(fields), { before: watchTasks });
  await page.waitForTimeout(500);
  await page.evaluate(() => performance.clearMarks("task"));
  return { page, context };
}

/** Runs in the page, and marks the length of each long task. */
function watchTasks() {
  /** @param {string} type @param {(entry: PerformanceEntry & { renderStart?: number }) => number} length */
  const watch = (type, length) =>
    new PerformanceObserver((list) => list.getEntries().forEach((task) => performance.mark("task", { detail: length(task) }))).observe({ type });
  watch("longtask", (task) => task.duration);
  // A frame in which no script runs is not reported as a long task.
  watch("long-animation-frame", (frame) => (frame.renderStart ? frame.startTime + frame.duration - frame.renderStart : 0));
}

/**
 * The milliseconds from giving a field a value, or clicking something, until the status, or another `part` of the
 * page, matches `until` and a frame has been painted.
 * @param {import("playwright-core").Locator} target @param {string | null} value @param {string} [until] @param {string} [part]
 */
function timed(target, value, until = READ, part = "[role=status]") {
  return target.evaluate(async (element, { value, until, part }) => {
    // In a task of the page's own, so that it counts among them.
    await new Promise((resolve) => setTimeout(resolve));
    const start = performance.now();
    // This frame is asked for first, so that work which the page puts off until after it is not counted.
    const frame = new Promise(requestAnimationFrame);
    if (value === null) element.dispatchEvent(new MouseEvent("click", { bubbles: true }));
    else {
      /** @type {HTMLInputElement} */ (element).value = value;
      for (const type of ["input", "change"]) element.dispatchEvent(new Event(type, { bubbles: true }));
    }
    await frame;
    while (!new RegExp(until).test(document.querySelector(part)?.textContent ?? "")) await new Promise(requestAnimationFrame);
    await new Promise((resolve) => {
      const channel = new MessageChannel();
      channel.port1.onmessage = resolve;
      channel.port2.postMessage(null);
    });
    return performance.now() - start;
  }, { value, until, part });
}

/** @param {Page} page @param {string} name */
const textbox = (page, name) => page.getByRole("textbox", { name, exact: true });

/** The milliseconds that a language takes, once its list is open. @param {Page} page @param {string} id */
async function pickLanguage(page, id) {
  await language(page).click();
  await page.getByRole("dialog").waitFor();
  return timed(page.locator(`.language[value="${id}"]`), null);
}

/** @param {Page} page @param {string} name */
async function fromMenu(page, name) {
  await page.getByText("More", { exact: true }).click();
  await press(page, name);
}

/** The longest task since the last report. The browser tells only of those over 50 ms. @param {Page} page @param {string} what */
async function reportTasks(page, what) {
  await page.waitForTimeout(400);
  const tasks = await page.evaluate(() => {
    const marks = /** @type {PerformanceMark[]} */ (performance.getEntriesByName("task"));
    performance.clearMarks("task");
    return marks.map((mark) => mark.detail);
  });
  const longest = Math.max(50, ...tasks);
  report(`${what}: longest task${longest > 50 ? "" : ", at most"}`, longest, "ms");
}

/** @param {string} what */
async function reportMemory(what) {
  const { processInfo } = await system.send("SystemInfo.getProcessInfo");
  const peak = (/** @type {{ id: number }} */ { id }) => Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${id}/status`, "utf8"))?.[1]);
  if (process.platform === "linux") {
    report(`${what}: the tab's peak memory`, Math.max(...processInfo.filter((child) => child.type === "renderer").map(peak)) / 1024, "MB");
  }
}

async function firstVisit() {
  // Chromium's own start keeps both cores busy for a while.
  await new Promise((resolve) => setTimeout(resolve, 3_000));
  const { page, context } = await site.open(fragment({ lang: "plotkin-modules" }), { before: watchTasks });
  await reportTasks(page, "A first visit, to the largest language");
  await context.close();
}

async function keystrokes() {
  const { page, context } = await open({});
  const values = (/** @type {string} */ name) =>
    select(page, name).evaluate((menu) => [.../** @type {HTMLSelectElement} */ (menu).options].filter((option) => !option.disabled && !option.hidden).map((option) => option.value));
  const times = [];
  for (const id of await languageIds(page)) {
    await pickLanguage(page, id);
    for (const example of await values("Example")) {
      await timed(select(page, "Example"), example);
      const program = await textbox(page, "Program").inputValue();
      const three = [];
      for (const spaces of [1, 2, 1]) {
        await page.waitForTimeout(BETWEEN_KEYS);
        three.push(await timed(textbox(page, "Program"), program + " ".repeat(spaces)));
      }
      times.push(three.sort((a, b) => a - b)[1]);
    }
    // An example gives way to the next language's, and a program that has been typed in would not.
    await timed(select(page, "Example"), "0");
  }
  times.sort((a, b) => a - b);
  report(`Keystroke to result, ${times.length} examples: median`, times[times.length >> 1], "ms");
  report("Keystroke to result: 95th percentile", times[Math.floor(times.length * 0.95)], "ms");
  report("Keystroke to result: slowest", times[times.length - 1], "ms");
  await reportTasks(page, "Going through every language and example");
  await context.close();
}

async function millionSteps() {
  const program = "l2 := 0; while !l1 >= 1 do (l2 := !l2 + !l1; l1 := !l1 + -1)";
  const { page, context } = await open({ lang: "l1", program, state: "l1=3, l2=0" });
  const times = [];
  for (let round = 0; round < 5; round++) {
    await timed(textbox(page, "State"), "l1=3, l2=0");
    times.push(await timed(textbox(page, "State"), "l1=76922, l2=0", "Done in 999,992"));
  }
  report("A million steps: speed, best of 5", 999_992_000 / Math.min(...times), "steps a second");
  const jumps = [];
  for (let step = 999_992; step > 0; step -= 49_999) jumps.push(await timed(page.getByRole("slider", { name: "Position" }), String(step)));
  report("A million steps: slowest of 21 jumps", Math.max(...jumps), "ms");
  await reportTasks(page, "A million steps");
  await reportMemory("A million steps");
  await context.close();
}

async function millionNodes() {
  const { page, context } = await open({ lang: "while", program: COUNTDOWN, state: "x=3, y=0" });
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
  await press(page, "Expand all");
  await page.getByText("nodes open at once").waitFor();
  await timed(textbox(page, "State"), "x=3, y=0", "Done.* 13 nodes");
  await reportTasks(page, "A million nodes");
  await reportMemory("A million nodes");
  await context.close();
}

async function deepRecursion() {
  const { page, context } = await open({ lang: "core-ocaml", program: "1" });
  await timed(textbox(page, "Program"), "let rec f x = 1 + f x in f 0", "Limit");
  await press(page, "Last step");
  await reportTasks(page, "Endless recursion in small steps");
  await context.close();
}

async function longProgram() {
  const { page, context } = await open({ lang: "while", program: "skip" });
  const text = Array.from({ length: 5_000 }, (_, line) => `if x <= ${line} then y := y + x * ${line} else (x := x - 1; skip)`).join(";\n");
  report("A 5,000-line program: time to read and derive", await timed(textbox(page, "Program"), text, "Done.*14,999"), "ms");
  await reportTasks(page, "A 5,000-line program, pasted");
  await textbox(page, "Program").press(";");
  await textbox(page, "Program").press("(");
  await page.getByRole("alert").waitFor();
  await reportTasks(page, "A 5,000-line program, mistyped");
  await reportMemory("A 5,000-line program");
  await page.evaluate(() => (document.body.innerHTML = "<textarea style='white-space: pre'></textarea>"));
  report("The same text pasted into a bare text box", await timed(page.locator("textarea"), text), "ms");
  await context.close();
}

async function largestLanguage() {
  const { page, context } = await open({ lang: "plotkin-modules" });
  await press(page, "Rules");
  await reportTasks(page, "The largest rule sheet");
  await fromMenu(page, "Edit the rules");
  await textbox(page, "Definition").pressSequentially("# A", { delay: 500 });
  await reportTasks(page, "Editing the largest definition");
  await fromMenu(page, "Test theorems");
  await page.getByText("Found no counterexample").last().waitFor({ timeout: 120_000 });
  await reportTasks(page, "Testing its theorems");
  await press(page, "Practise");
  await press(page, "New exercise");
  await page.waitForTimeout(1_000);
  await press(page, "Finish this branch");
  await reportTasks(page, "A random exercise in it");
  await context.close();
}

async function largestGraph() {
  const { page, context } = await open({ lang: "grammar" });
  await select(page, "Example").selectOption({ index: 1 });
  await fromMenu(page, "Graph of configurations");
  const [further, full] = [page.getByRole("button", { name: "Explore further" }), page.getByText("draws at most")];
  for (await further.waitFor(); !(await full.count()); await page.waitForTimeout(600)) await further.click();
  await reportTasks(page, "A graph of 300 configurations");
  await context.close();
}

async function largestExport() {
  const { page, context } = await open({ lang: "while", program: COUNTDOWN, state: "x=4999, y=0" });
  await press(page, "Export");
  await select(page, "What").selectOption("run");
  for (const format of ["ebproof", "typst", "svg", "json"]) {
    await select(page, "Format").selectOption(format);
    await page.locator(".preview:not([aria-busy=true])").waitFor({ timeout: 120_000 });
  }
  await reportTasks(page, "Exporting 20,000 judgments");
  await context.close();
}

async function pastes() {
  /** @type {{ lang: string, program: string, state?: string, options?: object }[]} */
  const cases = JSON.parse(readFileSync(new URL("../tests/cases/as-written.json", import.meta.url), "utf8")).cases;
  const { page, context } = await open({});
  const times = [];
  let current = "l1";
  for (const { lang, program } of cases.filter(({ state, options }) => !state && !options)) {
    if (lang !== current) await pickLanguage(page, (current = lang));
    await page.waitForTimeout(BETWEEN_KEYS);
    times.push(await timed(textbox(page, "Program"), program));
  }
  times.sort((a, b) => a - b);
  report(`A pasted judgment to its result, ${times.length} texts: median`, times[times.length >> 1], "ms");
  report("A pasted judgment to its result: slowest", times[times.length - 1], "ms");
  await context.close();
}

async function ocamlTyping() {
  const definition = (/** @type {number} */ index) =>
    `let rec map${index} f xs =\n  match xs with\n  | [] -> []\n  | h :: t -> f h :: map${index} f t\nlet r${index} = map${index} (fun x -> x + ${index}) [1; 2]`;
  const program = Array.from({ length: 10 }, (_, index) => definition(index)).join("\n");
  const { page, context } = await open({ lang: "ocaml", sem: "types", program });
  const results = [["1", "int"], ["true", "bool"]];
  let turn = 0;
  for (const [what, part] of [["types", ".toplevel li:last-child"], ["tree", "[role=treeitem] .spoken"]]) {
    const times = [];
    while (times.length < 9) {
      const [value, type] = results[turn++ % 2];
      await page.waitForTimeout(2 * BETWEEN_KEYS);
      times.push(await timed(textbox(page, "Program"), `${program} ;; ${value}`, `: ${type}(,|$)`, part));
    }
    report(`Keystroke to ${what}, 50 lines of OCaml: median of 9`, times.sort((a, b) => a - b)[4], "ms");
  }
  await context.close();
}

async function loading() {
  const { page, context } = await open({});
  const ids = await languageIds(page);
  const times = [];
  for (const id of ids.reverse()) times.push({ id, time: await pickLanguage(page, id) });
  times.sort((one, other) => other.time - one.time);
  report(`Picking a language to its first tree, ${times.length} languages: median`, times[times.length >> 1].time, "ms");
  for (const { id, time } of times.slice(0, 2)) report(`Picking a language to its first tree: \`${id}\``, time, "ms");
  await context.close();
}

const ALL = [firstVisit, keystrokes, pastes, ocamlTyping, loading, millionSteps, millionNodes, deepRecursion, longProgram, largestLanguage, largestGraph, largestExport];
const named = process.argv.slice(2);
console.log("\n| In Chromium | |\n|---|--:|");
try {
  for (const measure of ALL.filter(({ name }) => named.length === 0 || named.includes(name))) await measure();
} finally {
  await site.close();
}
