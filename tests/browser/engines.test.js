// The page's main job, in each browser engine. STEPLADDER_BROWSERS names those to run, and STEPLADDER_SCREENSHOTS a folder
// for a picture of how each test ends.

import assert from "node:assert/strict";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { after, afterEach, before, describe, test } from "node:test";
import { ENGINES } from "./engines.js";
import { fragment } from "./harness.js";
import { DIAMOND, DOUBLE, FACTORIAL, SUM } from "./programs.js";
import { startServer } from "./server.js";
import { eventually } from "./visit.js";

/** @typedef {import("./engines.js").Engine} Engine */

const [NODE, STATUS] = ['[role="treeitem"]', '[role="status"]'];

/** @type {Engine} */
let engine;
/** @type {Awaited<ReturnType<typeof startServer>>} */
let server;
before(async () => void (server = await startServer()));
after(() => server.stop());

const drawn = () => engine.evaluate(() => document.fonts.ready.then(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => done(true))))));

/** The text of each match, with one kind of space. @param {string} selector */
const texts = (selector) =>
  engine.evaluate((selector) => Array.from(document.querySelectorAll(selector), (part) => (part.textContent ?? "").replace(/\u2060/g, "").replace(/\s+/g, " ")), selector);
/** @param {string} selector @param {RegExp} text */
const says = (selector, text) => eventually(async () => assert.match((await texts(selector))[0] ?? "", text));
/** @param {string} selector @param {number} count */
const counts = (selector, count) => eventually(async () => assert.equal((await texts(selector)).length, count));
/** @param {string} selector */
const valueOf = (selector) => engine.evaluate((selector) => /** @type {HTMLInputElement} */ (document.querySelector(selector)).value, selector);

/** Loads the page afresh, and starts to collect its errors. @param {string | Record<string, string | number>} work A link, or its fields. */
async function open(work) {
  await engine.goto("about:blank");
  await engine.goto(typeof work === "string" ? work : server.url + fragment(work));
  await engine.evaluate(() => {
    const { dataset } = document.documentElement;
    addEventListener("error", (event) => (dataset.fault = event.message));
    addEventListener("unhandledrejection", (event) => (dataset.fault = String(event.reason)));
  });
  await says(NODE, /./);
  await drawn();
}

/** Clicks with the mouse on the first match that is drawn, and has the name if one is given. @param {string} selector @param {string} [name] */
async function click(selector, name = "") {
  /** @param {string} selector @param {string} name */
  function middle(selector, name) {
    const named = (/** @type {Element} */ part) => !name || (part.getAttribute("aria-label") ?? part.textContent?.trim()) === name;
    const box = [...document.querySelectorAll(selector)].find((part) => named(part) && part.matches(":not(:disabled)") && part.getClientRects().length)?.getBoundingClientRect();
    return box ? { x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) } : null;
  }
  await eventually(async () => {
    const point = await engine.evaluate(middle, selector, name);
    assert.ok(point, `${selector} ${name} is drawn`);
    await engine.click(point.x, point.y);
  });
  await drawn();
}

/** @param {string} name */
const press = (name) => click("button", name);

/** @param {string} label @param {string} value */
const choose = (label, value) =>
  engine.evaluate(
    (label, value) => Object.assign(/** @type {Element} */ (document.querySelector(`select[aria-label="${label}"]`)), { value }).dispatchEvent(new Event("change", { bubbles: true })),
    label,
    value,
  );

/** Pastes over all of a box, by way of the clipboard: some text, or what is there already. @param {string} selector @param {string} [text] */
async function paste(selector, text) {
  if (text) {
    await engine.evaluate((value) => {
      const source = document.body.appendChild(Object.assign(document.createElement("textarea"), { value, style: "position: fixed; top: 0" }));
      source.focus();
      source.select();
      source.onblur = () => setTimeout(() => source.remove());
    }, text);
    await engine.shortcut("c");
  }
  await click(selector);
  await engine.evaluate(() => /** @type {HTMLTextAreaElement} */ (document.activeElement).select());
  await engine.shortcut("v");
}

/** How many pixels at some parts of the page change if they are given a style. @param {string} selector @param {string} style */
async function pixelsChangedBy(selector, style) {
  /** @param {string} css */
  async function picture(css) {
    await engine.evaluate((css) => void document.head.append(Object.assign(document.createElement("style"), { id: "trial", textContent: css })), `* { caret-color: transparent !important } ${css}`);
    await drawn();
    return engine.screenshot().finally(() => engine.evaluate(() => document.getElementById("trial")?.remove()));
  }
  const pictures = [await picture(""), await picture(`${selector} { ${style} !important }`)];
  return engine.evaluate(
    async (selector, pictures) => {
      const box = /** @type {Element} */ (document.querySelector(selector)).getBoundingClientRect();
      const pixels = async (/** @type {string} */ png) => {
        const image = Object.assign(new Image(), { src: `data:image/png;base64,${png}` });
        await image.decode();
        const canvas = Object.assign(document.createElement("canvas"), { width: box.width + 16, height: box.height + 16 });
        const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
        context.drawImage(image, Math.round(8 - box.x), Math.round(8 - box.y));
        return new Uint32Array(context.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
      };
      const [plain, styled] = await Promise.all(pictures.map(pixels));
      return plain.filter((pixel, index) => pixel !== styled[index]).length;
    },
    selector,
    pictures,
  );
}

/** The tree's lines and bars that overlap, as this engine has set their text. */
function overlaps() {
  const parts = [...document.querySelectorAll('[role="tree"] :is(.line > span, .bar)')].map((part) => {
    const { top, bottom, ...box } = part.getBoundingClientRect().toJSON();
    const text = document.createRange();
    text.selectNodeContents(part);
    const { left, right } = part.matches(".bar") ? box : text.getBoundingClientRect();
    const leading = part.matches(".bar") ? 0 : (bottom - top) * 0.14;
    return { name: part.textContent || "a bar", left: left + 0.5, right: right - 0.5, top: top + leading, bottom: bottom - leading };
  });
  const meet = parts.flatMap((part, index) =>
    parts
      .slice(index + 1)
      .filter((other) => other.left < part.right && part.left < other.right && other.top < part.bottom && part.top < other.bottom)
      .map((other) => `${part.name} overlaps ${other.name}`),
  );
  return { parts: parts.length, meet };
}

/** @type {Record<string, () => Promise<void>>} */
const TESTS = {
  async "a link opens at its step, whose premises fold and open"() {
    await open({ ...SUM, step: 19 });
    await says(STATUS, /Done in 45 steps: skip, \{l₁ ↦ 0, l₂ ↦ 6\}/);
    await press("Next step");
    await says(".position", /step 20 of 45/);
    await counts(NODE, 5);
    await click(`${NODE}[aria-level="2"]`);
    await counts(NODE, 2);
    await click(`${NODE}[aria-level="2"]`);
    await counts(NODE, 5);
    assert.deepEqual((await engine.evaluate(overlaps)).meet, []);
  },

  async "a pasted program runs, and its shared link opens it again"() {
    await open({ lang: "l1" });
    await paste("#Program", "⟨l := 2 + !l, {l ↦ 3}⟩");
    await says(STATUS, /Done in 3 steps: skip, \{l ↦ 5\}/);
    await press("Next step");
    await press("Share");
    const link = await valueOf("#Link");
    await press("Copy");
    await says(".said", /Copied/);
    await click("dialog button", "Close");
    await paste("#Program");
    await eventually(async () => assert.equal(await valueOf("#Program"), link));
    await open(link);
    await says(".position", /step 2 of 3/);
    assert.equal(await valueOf("#Program"), "l := 2 + !l");
  },

  async "nothing overlaps in a large tree"() {
    for (const work of [DOUBLE, FACTORIAL]) {
      await open(work);
      assert.deepEqual((await engine.evaluate(overlaps)).meet, []);
      await press("Expand all");
      const { parts, meet } = await engine.evaluate(overlaps);
      assert.deepEqual(meet, []);
      assert.ok(parts > 20);
    }
  },

  async "arrowheads are painted"() {
    await open(DIAMOND);
    await press("See the graph");
    await counts(".graph svg > path", 5);
    for (const edge of [".graph svg > path.taken", ".graph svg > path:not(.taken)"]) {
      assert.ok((await pixelsChangedBy(edge, "marker-end: none")) > 15, edge);
    }
  },

  async "dotted and wavy underlines are painted"() {
    await open({ lang: "l1" });
    for (const mark of ['[role="tree"] .reduct', ".editor .wrong"]) {
      if (mark.includes("wrong")) await paste("#Program", "1 + 2 while");
      await says(mark, /./);
      for (const style of ["text-decoration-line: none", "text-decoration-style: solid"]) assert.ok((await pixelsChangedBy(mark, style)) > 3, `${mark} ${style}`);
    }
  },

  async "a tree exports as LaTeX and as a PNG, which is copied within the click"() {
    await open({ lang: "l1" });
    await press("Export");
    await says(".preview", /\\begin\{prooftree\}/);
    await choose("Format", "png");
    await counts(".preview img", 1);
    await engine.evaluate(() => {
      const [{ dataset }, write] = [document.body, navigator.clipboard.write.bind(navigator.clipboard)];
      navigator.clipboard.write = (items) => ((dataset.during = window.event?.type), write(items));
      // No two engines save a file alike, so the picture is put on the page in its place.
      HTMLAnchorElement.prototype.click = function () {
        document.querySelector(".preview")?.append(Object.assign(new Image(), { id: "saved", src: this.href, alt: this.download }));
      };
    });
    await press("Copy");
    await says(".said", /Copied/);
    assert.equal(await engine.evaluate(() => document.body.dataset.during), "click");
    await press("Download");
    await counts("#saved", 1);
    const saved = await engine.evaluate(async () => {
      const image = /** @type {HTMLImageElement} */ (document.getElementById("saved"));
      await image.decode();
      const canvas = Object.assign(document.createElement("canvas"), { width: image.naturalWidth, height: image.naturalHeight });
      const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, canvas.width, canvas.height);
      const inked = (/** @type {number} */ row) => data.subarray(4 * row * canvas.width, 4 * (row + 1) * canvas.width).some((red, at, line) => at % 4 === 0 && red < 100 && line[at + 3] > 200);
      return { name: image.alt, inkedRows: Array.from({ length: canvas.height }, (_, row) => row).filter(inked).length / canvas.height };
    });
    assert.match(saved.name, /\.png$/);
    assert.ok(saved.inkedRows > 0.3, "it has its text, and not only its bars");
  },
};

for (const name of process.env.STEPLADDER_BROWSERS?.split(/[ ,]+/) ?? Object.keys(ENGINES)) {
  describe(name, () => {
    before(async () => {
      assert.ok(name in ENGINES, `the browsers are ${Object.keys(ENGINES).join(", ")}`);
      engine = await ENGINES[name]();
    });
    after(() => engine?.close());
    afterEach(async (context) => {
      const folder = process.env.STEPLADDER_SCREENSHOTS;
      if (folder) writeFileSync(join(folder, `${name} ${context.name}.png`), await engine.screenshot(), "base64");
      assert.equal(await engine.evaluate(() => document.documentElement.dataset.fault ?? ""), "");
    });
    for (const [title, run] of Object.entries(TESTS)) test(title, run);
  });
}
