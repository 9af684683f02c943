// A lecture: presenting, using the room, and links that bring a view back.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, drawn } from "./harness.js";
import { DIAMOND, FACTORIAL, SUM } from "./programs.js";
import { address, bounds, box, button, choose, counts, eventually, language, lines, nodes, position, press, region, rules, says, spoken, status, textOf, tree, typeSize, visitor } from "./visit.js";

const visit = visitor();
const SMALL_FACTORIAL = { ...FACTORIAL, state: "x = 3" };

/** The link that Share gives. @param {import("./visit.js").Page} page */
async function shared(page) {
  await press(page, "Share");
  const link = new URL(await box(page, "Link").inputValue()).hash;
  await page.getByRole("dialog").getByRole("button", { name: "Close" }).click();
  return link;
}

test("a presentation is large, steps wherever the focus is, and tells the result only at the end", () =>
  visit(
    { lang: "l1", present: 1 },
    async (page) => {
      assert.ok((await typeSize(page)) >= 28);
      assert.equal((await bounds(tree(page))).width, LAPTOP.width);
      assert.doesNotMatch(await page.locator("body").innerText(), /18|13|of 3/);
      await nodes(page).first().focus();
      await page.keyboard.press("Space");
      await says(position(page), "step 2");
      await counts(nodes(page), 2);
      await button(page, "First step").focus();
      await page.keyboard.press("Space");
      await says(status(page), "Done in 3 steps: 18, ∅");
      await page.keyboard.press("PageUp");
      await says(status(page), "");
      await page.keyboard.press("PageDown");
      await says(position(page), "step 3 of 3");
      await page.keyboard.press("Escape");
      await counts(box(page, "Program"), 1);
      await page.goBack();
      await counts(box(page, "Program"), 0);
    },
    { viewport: LAPTOP },
  ));

test("a presented big-step tree starts as its goal", () =>
  visit(
    SMALL_FACTORIAL,
    async (page) => {
      await press(page, "Present");
      await says(nodes(page).locator(".spoken"), /→ \?, open$/);
      assert.ok((await typeSize(page)) >= 28);
      await says(status(page), "");
      await press(page, "Last step");
      await says(status(page), /y ↦ 6/);
      await counts(nodes(page), 11);
      assert.deepEqual((await lines(nodes(page))).filter((line) => !line.whole), []);
    },
    { viewport: LAPTOP },
  ));

test("the whole factorial is in view at 14 px or more, and larger on a larger screen", () =>
  visit(
    SMALL_FACTORIAL,
    async (page) => {
      await counts(nodes(page), 11);
      const size = await typeSize(page);
      assert.ok(size >= 14, `${size} px`);
      assert.deepEqual((await lines(nodes(page))).filter((line) => !line.whole), []);
      await page.setViewportSize({ width: 1920, height: 1080 });
      await eventually(async () => assert.ok((await typeSize(page)) >= 20));
    },
    { viewport: LAPTOP },
  ));

test("zoom and folds survive a step", () =>
  visit({ ...SUM, step: 20 }, async (page) => {
    await nodes(page).nth(1).click();
    await press(page, "Zoom in");
    const size = await typeSize(page);
    for (const step of [21, 22]) {
      await press(page, "Next step");
      await says(position(page), `step ${step} of 45`);
      await counts(nodes(page), 2);
      assert.equal(await typeSize(page), size);
    }
    await choose(page, "View", "Back to the first view");
    assert.ok((await nodes(page).count()) > 2 && (await typeSize(page)) < size);
  }));

test("a step opens at its working rule, and every name on the screen is defined there", () =>
  visit(
    { ...SUM, step: 20 },
    async (page) => {
      await says(tree(page).locator("[aria-selected=true] .spoken"), /by deref/);
      await region(page, "Names in the steps").waitFor();
      const undefinedNames = () =>
        page.evaluate(() => {
          const seen = (/** @type {Element} */ name) => {
            const { x, y, width, height } = name.getBoundingClientRect();
            return name.contains(document.elementFromPoint(x + width / 2, y + height / 2));
          };
          const names = (/** @type {string} */ where) => [...document.querySelectorAll(`${where} .named`)].filter(seen).map((name) => name.textContent);
          return names("main").filter((name) => !names("dt").includes(name));
        });
      await eventually(async () => assert.deepEqual(await undefinedNames(), []));
      await eventually(async () => {
        const [row, names] = [await bounds(page.locator("[aria-current=step]")), await bounds(region(page, "Names in the steps"))];
        assert.ok(row.y + row.height <= names.y + 1, "the names leave the step in sight");
      });
    },
    { viewport: LAPTOP },
  ));

test("a shared link restores the folds and the focus, in a window of another size", () =>
  visit(FACTORIAL, async (page) => {
    await nodes(page).nth(2).press("f");
    await says(page.locator(".crumbs"), /this subtree/);
    await nodes(page).nth(1).click();
    const seen = await rules(page);
    await visit(await shared(page), async (other) => assert.deepEqual(await rules(other), seen), { viewport: { width: 1000, height: 600 } });
  }));

test("a shared link restores a deep node, a replay's frame, and the graph", async () => {
  await visit({ ...FACTORIAL, state: "x = 30", node: 90, names: 0 }, async (page) => {
    const before = await spoken(page);
    await nodes(page).nth(2).press("f");
    await says(nodes(page).first().locator(".spoken"), before[2]);
    const seen = await spoken(page);
    await visit(await shared(page), async (other) => assert.deepEqual(await spoken(other), seen));
  });
  await visit(FACTORIAL, async (page) => {
    await page.getByRole("slider").fill("9");
    await address(page, /frame=9/);
    await visit(await shared(page), (other) => says(position(other), "replay 9 of 38"));
  });
  await visit(DIAMOND, async (page) => {
    await press(page, "See the graph");
    await visit(await shared(page), (other) => counts(other.locator(".vertex"), 5));
  });
});

test("the panes are resized by pointer and keyboard, and close", () =>
  visit(SMALL_FACTORIAL, async (page) => {
    const [before, edge] = [await bounds(tree(page)), page.getByRole("separator", { name: "Size of the program's pane" })];
    await page.mouse.move(before.x + 1, before.y + 50);
    await page.mouse.down();
    await page.mouse.move(before.x + 100, before.y + 50);
    await page.mouse.up();
    await eventually(async () => assert.ok(Math.abs((await bounds(tree(page))).x - before.x - 100) < 2));
    await edge.press("ArrowLeft");
    await eventually(async () => assert.ok(Math.abs((await bounds(tree(page))).x - before.x - 76) < 2));
    await press(page, "Show the program");
    await press(page, "Show the rule and the names");
    const after = await bounds(tree(page));
    assert.ok(after.x === 0 && after.height > before.height + 100);
    await press(page, "Show the program");
    assert.ok(await box(page, "Program").isVisible());
  }));

test("the languages are grouped by course, and found by any word", () =>
  visit("", async (page) => {
    await language(page).click();
    const courses = page.getByRole("dialog").getByRole("heading", { level: 3 });
    await courses.first().waitFor();
    assert.ok((await courses.count()) >= 5);
    await page.keyboard.type("zzz");
    await says(page.getByRole("dialog").locator(".remark"), /^No language has those words/);
    await page.getByRole("searchbox").fill("cambridge threads");
    await counts(page.locator(".language"), 1);
    await page.getByRole("searchbox").fill("ocaml");
    await page.keyboard.press("Enter");
    await says(language(page), "Language: OCaml");
    await drawn(page);
    assert.deepEqual(await Promise.all((await page.getByRole("group", { name: "Semantics" }).getByRole("button").all()).map(textOf)), ["Small-step", "Big-step", "Type inference"]);
  }));

test("the graph under a big-step semantics offers to switch, and follows the program", () =>
  visit({ ...SMALL_FACTORIAL, graph: 1 }, async (page) => {
    await region(page, "Reachable configurations").getByRole("button", { name: /^Switch to the small-step/ }).click();
    await says(page.locator(".graph-summary"), /^Complete/);
    await box(page, "Program").fill("skip");
    await says(page.locator(".graph-summary"), /^Complete: 2 configurations/);
  }));
