// The page by keyboard, by screen reader, in the dark and on a phone.

import assert from "node:assert/strict";
import { test } from "node:test";
import { PHONE, drawn, fragment } from "./harness.js";
import { CHAIN, DIAMOND, DOUBLE, FACTORIAL, HOMEWORK, REAL, STUCK, SUM, TWICE } from "./programs.js";
import { bounds, box, button, choose, counts, eventually, nodes, position, press, region, rules, says, tree, violations, visitor } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */

const visit = visitor();

/** @type {[string, Record<string, string | number>, ((page: Page) => Promise<unknown>)?][]} */
const VIEWS = [
  ["steps and the rule sheet", { ...SUM, state: "l1 = 1, l2 = 0", step: 8 }, (page) => press(page, "Rules")],
  ["a comparison", { ...FACTORIAL, state: "x = 2", vs: "small" }],
  ["a stuck program", STUCK, (page) => page.getByText("More", { exact: true }).click()],
  ["a syntax error", { lang: "l1", program: "2 + )" }],
  ["the graph", DIAMOND, (page) => press(page, "See the graph")],
  ["practice", { lang: "l1", practice: "results" }, (page) => press(page, "(op2)")],
  ["the rule editor", { lang: "l1" }, (page) => choose(page, "More", "Edit the rules")],
  ["theorems", { lang: "l1" }, (page) => choose(page, "More", "Test theorems")],
  ["recent work", { lang: "l1" }, (page) => box(page, "Program").fill("40 + 2").then(() => press(page, "Recent"))],
  ["a false chain", CHAIN],
  ["a checked derivation", HOMEWORK],
  ["an inference", TWICE, (page) => page.getByRole("slider").fill("5")],
  ["a replay", FACTORIAL, (page) => page.getByRole("slider").fill("9")],
  ["export", FACTORIAL, (page) => press(page, "Export")],
  ["the languages", { lang: "l1" }, (page) => press(page, /^Language:/)],
  ["a presentation", { ...SUM, step: 8, present: 1 }],
  ["an embedded tree", { lang: "imp", embed: 1 }],
];

for (const [name, work, act] of VIEWS) {
  test(`axe finds no violation in ${name}, light or dark`, () =>
    visit({ lang: "l1" }, async (page) => {
      await page.evaluate((hash) => void (location.hash = hash), fragment(work));
      await drawn(page);
      await act?.(page);
      for (const colorScheme of /** @type {const} */ (["light", "dark"])) {
        await page.emulateMedia({ colorScheme });
        assert.deepEqual(await violations(page), [], colorScheme);
      }
    }));
}

test("the page follows the system's dark mode", () =>
  visit("", async (page) => {
    const paper = async () => Number(/\d+/.exec(await page.evaluate(() => getComputedStyle(document.body).backgroundColor)));
    assert.ok((await paper()) > 220);
    await page.emulateMedia({ colorScheme: "dark" });
    assert.ok((await paper()) < 40);
  }));

test("a node is read as its judgment, its rule and its premises", () =>
  visit({ lang: "l1", sem: "types", program: "1 + 2" }, async (page) => {
    for (const name of ["{} ⊢ 1 + 2 : int, by op +, 2 premises", "{} ⊢ 1 : int, by int, 0 premises"]) {
      await counts(page.getByRole("treeitem", { name, exact: true }), 1);
    }
    assert.deepEqual(await nodes(page).evaluateAll((all) => all.map((it) => it.ariaExpanded)), ["true", null, null]);
  }));

/** The name of what has the focus. @param {Page} page */
const focused = (page) => page.evaluate(() => document.activeElement?.ariaLabel ?? document.querySelector(":focus > .spoken")?.textContent ?? document.activeElement?.textContent ?? "");

/** Presses Tab until the focus has a name. @param {Page} page @param {RegExp} name */
async function tabTo(page, name) {
  for (let presses = 0; !name.test(await focused(page)); presses++) {
    assert.ok(presses < 60, `Tab reaches ${name}`);
    await page.keyboard.press("Tab");
  }
}

/** Presses a key, and waits for the focus to have a name. @param {Page} page @param {string} key @param {RegExp} name */
async function key(page, key, name) {
  await page.keyboard.press(key);
  await eventually(async () => assert.match(await focused(page), name));
}

test("the keyboard alone types a program, steps, and walks and folds the tree", () =>
  visit({ lang: "l1", program: "1" }, async (page) => {
    await tabTo(page, /^Program$/);
    await page.keyboard.press("ControlOrMeta+a");
    await page.keyboard.type("1+(2+(3+(4+5)))");
    await tabTo(page, /^Next step$/);
    await page.keyboard.press("Enter");
    await says(position(page), "step 2 of 4");
    await tabTo(page, /by op \+/);
    await key(page, "Home", /^⟨1 \+ .*by op2/);
    await key(page, "ArrowDown", /^⟨2 \+ /);
    await page.keyboard.press("ArrowLeft");
    await counts(nodes(page), 2);
    await page.keyboard.press("Enter");
    await counts(nodes(page), 3);
    await key(page, "End", /by op \+/);
    await key(page, "f", /by op \+/);
    await counts(nodes(page), 1);
    await key(page, "Escape", /^⟨2 \+ /);
    assert.deepEqual(await rules(page), ["op2", "op +"]);
  }));

test("a drawer takes the focus, and Escape closes it and gives the focus back", () =>
  visit({ lang: "l1" }, async (page) => {
    await tabTo(page, /^Rules$/);
    await page.keyboard.press("Enter");
    await counts(page.locator(".drawer:focus-within"), 1);
    await key(page, "Escape", /^Rules$/);
    await counts(region(page, "Rules"), 0);
    await tabTo(page, /^More$/);
    await page.keyboard.press("Enter");
    await tabTo(page, /^Edit the rules$/);
    await key(page, "Enter", /^Edit the rules$/);
    await counts(page.locator(".drawer:focus-within"), 1);
    await key(page, "Escape", /^More$/);
  }));

test("the first Tab offers a way to the tree", () =>
  visit({ lang: "l1" }, async (page) => {
    await key(page, "Tab", /^Skip to the tree$/);
    const before = page.url();
    await key(page, "Enter", /by op \+/);
    assert.equal(page.url(), before);
  }));

test("each step is announced, and the last leaves the focus on its button", () =>
  visit({ lang: "l1" }, async (page) => {
    await button(page, "Next step").focus();
    await page.keyboard.press("Enter");
    await says(page.locator(".announcer[aria-live]"), "step 2 of 3: ⟨5 + (6 + 7), ∅⟩ ⟶ ⟨5 + 13, ∅⟩, by (op +)");
    await page.keyboard.press("Enter");
    await says(position(page), "step 3 of 3");
    assert.ok(await button(page, "Next step").isDisabled());
    assert.equal(await focused(page), "Next step");
  }));

test("a button that goes away hands the focus on", () =>
  visit({ lang: "l1", program: "(1 + 2) + true" }, async (page) => {
    await button(page, "Show where").press("Enter");
    await counts(button(page, "Show where"), 0);
    await counts(region(page, "Run").locator(":focus"), 1);
  }));

test("Escape closes a tooltip, and nothing else", () =>
  visit({ ...DOUBLE, present: 1 }, async (page) => {
    await press(page, "Last step");
    await tree(page).locator(".named").first().hover();
    await counts(page.getByRole("tooltip"), 1);
    await page.keyboard.press("Escape");
    await counts(page.getByRole("tooltip"), 0);
    await counts(button(page, "Stop presenting"), 1);
  }));

test("forced colours keep the bars, the redex and the selection", () =>
  visit(
    { lang: "l1" },
    async (page) => {
      for (const [part, line] of [[".bar", "border-top"], [".redex", "outline"], ["[aria-selected=true]", "outline"]]) {
        const [style, colour] = await tree(page).locator(part).first().evaluate((element, line) => ["style", "color"].map((what) => getComputedStyle(element).getPropertyValue(`${line}-${what}`)), line);
        assert.equal(style, "solid", part);
        assert.notEqual(colour, await page.evaluate(() => getComputedStyle(document.body).backgroundColor), part);
      }
    },
    { forcedColors: "active" },
  ));

for (const [screen, viewport] of Object.entries({ "a phone": PHONE, "a laptop at 200%": { width: 640, height: 360 } })) {
  test(`on ${screen}, a step, its tree and its names share one screen, and nothing scrolls sideways`, () =>
    visit(
      { ...SUM, step: 20 },
      async (page) => {
        const [first, last] = [await bounds(button(page, "Next step")), await bounds(region(page, "Names"))];
        assert.ok(last.y + last.height - first.y <= viewport.height);
        const wide = await page.locator("html, [role=tree], .inspector, .legend, .foot").evaluateAll((all) => all.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.className));
        assert.deepEqual(wide, []);
        for (const field of await page.locator("textarea, select").all()) {
          assert.ok(await field.evaluate((element) => parseFloat(getComputedStyle(element).fontSize) >= 16), "iOS would zoom");
        }
        assert.equal(await box(page, "Program").getAttribute("autocorrect"), "off");
      },
      { viewport },
    ));
}

test("a phone has the outline, and nothing runs off its side", () =>
  visit(
    "",
    async (page) => {
      for (const [name, work] of Object.entries(REAL)) {
        await page.evaluate((hash) => void (location.hash = hash), fragment(work));
        await drawn(page);
        await counts(page.locator("[role=tree].outline"), 1);
        assert.ok(await page.evaluate((width) => document.documentElement.scrollWidth <= width, PHONE.width), name);
        const root = await bounds(nodes(page).first());
        assert.ok(root.x >= 0 && root.x + root.width <= PHONE.width, name);
      }
      await choose(page, "More", "Recent");
      await press(page, "Close");
      await nodes(page).first().tap();
      await counts(nodes(page), 1);
      await button(page, "Rules").tap();
      assert.equal((await bounds(region(page, "Rules"))).width, PHONE.width);
    },
    { viewport: PHONE, hasTouch: true, isMobile: true },
  ));
