// A lecturer's own language, and trees that go into slides.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { ROOT } from "./harness.js";
import { FACTORIAL } from "./programs.js";
import { address, box, button, choose, counts, download, eventually, nodes, position, press, region, rules, says, select, status, textOf, tree, visitor } from "./visit.js";

const visit = visitor();
const TEMPLATE = readFileSync(join(ROOT, "src/page/panels/drawers/template.sos"), "utf8");

test("L1 is changed to evaluate right to left, and its link opens in a fresh profile", () =>
  visit({ lang: "l1" }, async (page) => {
    assert.deepEqual(await rules(page), ["op1", "op +"]);
    await choose(page, "More", "Edit the rules");
    const changed = (await box(page, "Definition").inputValue())
      .replace("⟨e1 op e2, s⟩ ⟶ ⟨e1' op e2, s'⟩", "⟨e1 op v, s⟩ ⟶ ⟨e1' op v, s'⟩")
      .replace("⟨v op e2, s⟩ ⟶ ⟨v op e2', s'⟩", "⟨e1 op e2, s⟩ ⟶ ⟨e1 op e2', s'⟩");
    await box(page, "Definition").fill(changed);
    await says(nodes(page).nth(1), /^⟨6 \+ 7/);
    await visit(await address(page, /&z=/), async (other) => assert.deepEqual(await rules(other), ["op2", "op +"]));
    const saved = await download(page, "Save .sos");
    assert.deepEqual([saved.name, saved.bytes.toString()], ["l1.sos", changed]);
    await press(page, "Revert");
    await says(nodes(page).nth(1), /^⟨2 \+ 3/);
  }));

test("a new language starts from a template, and its errors are marked in place", () =>
  visit({ lang: "while" }, async (page) => {
    await choose(page, "More", "Edit the rules");
    await press(page, "New language");
    await says(status(page), "Done in 3 steps: 10");
    await box(page, "Definition").fill(TEMPLATE.replace("n1 + n2 --> n ", "n1 + n2 --> n3 "));
    await says(page.getByRole("alert"), /Error at line 24.*n3/);
    await says(page.locator(".definition .wrong"), /n3/);
    await says(status(page), "Not run");
    assert.deepEqual(await rules(page), ["left", "add"]);
  }));

test("a .sos file opens as a language", () =>
  visit("", async (page) => {
    await page.locator("input[type=file]").setInputFiles({ name: "mine.sos", mimeType: "text/plain", buffer: Buffer.from(TEMPLATE) });
    await says(status(page), "Done in 3 steps: 10");
    assert.equal(await box(page, "Definition").inputValue(), TEMPLATE);
  }));

test("markup in a linked definition, and in its program, stays text", () => {
  const markup = "<img src=x id=planted>";
  const def = TEMPLATE.replace(/"(?:My language|Sums.*|expression|Small-step|Determinacy|Two sums|The left.*)"/g, `"${markup}"`).replace("(left)", `(${markup})`);
  return visit({ def }, async (page) => {
    const stayed = async (/** @type {import("./visit.js").Locator} */ part) => {
      await says(part, /<img src=x id=planted>/);
      await counts(page.locator("#planted"), 0);
    };
    await stayed(tree(page));
    await stayed(region(page, "What to run"));
    await press(page, "Rules");
    await stayed(region(page, "Rules"));
    await choose(page, "More", "Test theorems");
    await stayed(region(page, "Theorems"));
    await press(page, "Export");
    await select(page, "Format").selectOption("svg");
    assert.doesNotMatch((await download(page, "Download")).bytes.toString(), /<img/);
    await page.keyboard.press("Escape");
    await box(page, "Program").fill(markup);
    await stayed(page.getByRole("alert"));
  });
});

test("a linked definition that loops is cut off", () =>
  visit({ def: TEMPLATE.replace("e1 --> e1'\n", "(e1 + 1) + e2 --> e1'\n"), program: "1 + 2" }, async (page) => {
    await says(status(page), /^Limit: cut off/);
    await box(page, "Program").fill("7");
    await says(status(page), "Done in 0 steps: 7");
  }));

test("every format downloads", () =>
  visit(FACTORIAL, async (page) => {
    await press(page, "Export");
    const formats = /** @type {const} */ ([
      ["ebproof", "tex", /\\documentclass[^]*ebproof[^]*\\infer/],
      ["bussproofs", "tex", /\\BinaryInfC/],
      ["typst", "typ", /while-true/],
      ["svg", "svg", /<svg[^]*while-true/],
      ["text", "txt", /─ \(seq\)/],
      ["json", "json", /"format": ?1/],
    ]);
    for (const [format, extension, content] of formats) {
      await select(page, "Format").selectOption(format);
      const { name, bytes } = await download(page, "Download");
      assert.equal(name, `while-tree.${extension}`);
      assert.match(bytes.toString(), content);
    }
    await select(page, "Format").selectOption("png");
    const { bytes } = await download(page, "Download");
    assert.equal(bytes.toString("latin1", 1, 4), "PNG");
    assert.ok(bytes.readUInt32BE(16) > 1_000 && bytes.length > 20_000, "it is large, and not blank");
  }));

test("an export follows the folding and the names, and can be copied", () =>
  visit(
    FACTORIAL,
    async (page) => {
      const preview = page.locator(".preview");
      await press(page, "Collapse all");
      await press(page, "Export");
      await select(page, "Format").selectOption("text");
      await says(preview, /⋮.*\(seq\).*where/);
      assert.doesNotMatch(await textOf(preview), /while-true/);
      await press(page, "Copy");
      await says(page.locator(".said"), "Copied.");
      assert.equal(await page.evaluate(() => navigator.clipboard.readText()), await preview.textContent());
      await select(page, "Format").selectOption("png");
      await press(page, "Copy");
      await says(page.locator(".said"), "Copied.");
      assert.deepEqual(await page.evaluate(async () => (await navigator.clipboard.read())[0].types), ["image/png"]);
      await select(page, "Format").selectOption("text");
      await select(page, "What").selectOption("run");
      await says(preview, /while-false/);
      await select(page, "What").selectOption("rules");
      await select(page, "Format").selectOption("ebproof");
      await says(preview, /mathpartir/);
      await page.getByLabel("Snippet only").check();
      await eventually(async () => assert.doesNotMatch(await textOf(preview), /documentclass/));
    },
    { permissions: ["clipboard-read", "clipboard-write"] },
  ));

test("the embed code shows just the tree and its controls, and leaves no draft", () =>
  visit({ lang: "l1" }, async (page) => {
    await press(page, "Share");
    const source = /^<iframe src="(.*?)"/.exec(await box(page, "Embed").inputValue())?.[1] ?? "";
    await visit(new URL(source.replaceAll("&amp;", "&")).hash, async (embedded) => {
      await counts(embedded.getByRole("textbox"), 0);
      await counts(button(embedded, "Export"), 0);
      await press(embedded, "Next step");
      await says(position(embedded), "step 2 of 3");
      assert.match((await embedded.getByRole("link", { name: "Open in Stepladder" }).getAttribute("href")) ?? "", /step=2$/);
      assert.equal(await embedded.evaluate(() => localStorage.length), 0);
    });
    const code = await box(page, "Embed").inputValue();
    await page.evaluate((code) => void (document.body.innerHTML = code), code);
    const frame = page.frameLocator("iframe");
    await frame.getByRole("button", { name: "Last step" }).click();
    await says(frame.locator(".position"), "step 3 of 3");
  }));
