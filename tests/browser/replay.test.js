// A big-step tree being built, a frame at a time.

import assert from "node:assert/strict";
import { test } from "node:test";
import { LAPTOP, PHONE } from "./harness.js";
import { DOUBLE, FACTORIAL, TWICE } from "./programs.js";
import { bounds, button, choose, counts, nodes, position, press, region, says, spoken, tree, visitor } from "./visit.js";

const visit = visitor();

/** The lines and bars that overlap or are out of the tree's box, as the browser has set them. @param {import("./visit.js").Page} page */
function faults(page) {
  return tree(page).evaluate((box) => {
    const outer = box.getBoundingClientRect();
    const parts = [...box.querySelectorAll(".line > span, .bar")].map((part) => {
      const { left, right, top, bottom } = part.getBoundingClientRect();
      const leading = part.matches(".bar") ? 0 : (bottom - top) * 0.14;
      return { text: part.textContent || "a bar", left, right, top: top + leading, bottom: bottom - leading, size: parseFloat(getComputedStyle(part).fontSize) };
    });
    return parts.flatMap((part, index) => [
      ...(part.left < outer.left || part.right > outer.right || part.top < outer.top || part.bottom > outer.bottom ? [`${part.text} is out of view`] : []),
      ...(part.size < 11 ? [`${part.text} is ${part.size} px`] : []),
      ...parts
        .slice(index + 1)
        .filter((other) => other.left < part.right && part.left < other.right && other.top < part.bottom && part.top < other.bottom)
        .map((other) => `${part.text} overlaps ${other.text}`),
    ]);
  });
}

test("a replay opens goals with ?, and fills in their results", () =>
  visit({ lang: "imp" }, async (page) => {
    const whole = await spoken(page);
    await press(page, "First step");
    await says(nodes(page), /⇓ \?/);
    await press(page, "Next step");
    await press(page, "Next step");
    await says(nodes(page).nth(2), /^\(x, .*⇓ \?/);
    await press(page, "Next step");
    await says(nodes(page).nth(2), /⇓ 7/);
    await says(nodes(page).first(), /⇓ \?/);
    await press(page, "Last step");
    assert.deepEqual(await spoken(page), whole);
  }));

for (const [screen, viewport] of Object.entries({ "a laptop": LAPTOP, "a phone": PHONE })) {
  for (const [name, work] of Object.entries({ "the While factorial": FACTORIAL, "imp's example": { lang: "imp" }, "letrec double": DOUBLE, "an inference": TWICE })) {
    test(`on ${screen}, every frame of ${name} is clear, readable and whole in view`, () =>
      visit(
        work,
        async (page) => {
          const frames = Number(await page.getByRole("slider").getAttribute("max"));
          await press(page, "First step");
          for (let frame = 1; frame < frames; frame++) {
            await says(position(page), `replay ${frame} of ${frames}`);
            assert.deepEqual(await faults(page), [], `frame ${frame}`);
            assert.equal(await nodes(page).first().getAttribute("aria-level"), "1");
            await counts(tree(page).locator("[aria-selected=true]"), 1);
            await press(page, "Next step");
          }
          await says(position(page), "whole tree");
          assert.ok(await button(page, "Next step").isDisabled());
        },
        { viewport },
      ));
  }
}

test("an open goal is named as in the finished tree, and the root holds still", () =>
  visit(
    { lang: "while" },
    async (page) => {
      await press(page, "First step");
      const first = await bounds(nodes(page).first());
      for (let frame = 2; frame <= 5; frame++) await press(page, "Next step");
      assert.match((await spoken(page))[2], /^⟨W, (s₁|\[x ↦ \d, y ↦ 1\])⟩ → \?, open$/);
      const later = await bounds(nodes(page).first());
      assert.ok(Math.hypot(later.x - first.x, later.y - first.y) < 1);
    },
    { viewport: LAPTOP },
  ));

test("a replay keeps its frame through a click, another layout and a smaller window", () =>
  visit(FACTORIAL, async (page) => {
    await page.getByRole("slider").fill("20");
    await nodes(page).first().click();
    await page.setViewportSize({ width: 900, height: 640 });
    await choose(page, "View", "Outline");
    await says(position(page), "replay 20 of 38");
    assert.deepEqual(await faults(page), []);
    await press(page, "Collapse all");
    await says(position(page), "whole tree");
  }));

test("an inference is replayed with its unknowns, and says which rule solved each", () =>
  visit(TWICE, async (page) => {
    const said = page.locator(".discoveries");
    await press(page, "First step");
    await says(said, "New unknown: ?₁.");
    await press(page, "Next step");
    await says(said, /^New unknowns: \?₂ and \?₃. \(abs\) at .* solves \?₁ = \?₂ → \?₃.$/);
    assert.equal((await spoken(page))[0], "∅ ⊢ λf. λx. f (f x) : ?₂ → ?₃, open");
    await page.getByRole("slider").fill("5");
    await says(said, /^\(var\) at .?f.? solves \?₂ = \?₆ → \?₅.$/);
    await says(tree(page).locator(".solver .spoken"), /⊢ f : \?₆ → \?₅, by var/);
    await says(region(page, "Selected rule"), /T is \?6 → \?5/);
    await press(page, "Last step");
    await counts(said, 0);
    assert.match((await spoken(page))[0], /: \(α → α\) → α → α, by abs/);
  }));
