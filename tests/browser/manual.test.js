// The manual in the site, and the reference beside the rule editor.

import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { DESKTOP, PHONE, ROOT, startSite } from "./harness.js";
import { bounds, box, choose, counts, eventually, nodes, position, press, says, violations } from "./visit.js";

const PAGES = ["index.html", ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md")).map((name) => name.replace(/md$/, "html"))];

/** @type {import("./visit.js").Site} */
let site;
before(async () => void (site = await startSite()));
after(() => site.close());

/** @param {import("node:test").TestContext} context @param {import("playwright-core").BrowserContextOptions} [options] */
async function reader(context, options) {
  const profile = await site.browser.newContext({ viewport: DESKTOP, serviceWorkers: "block", ...options });
  context.after(() => profile.close());
  return profile.newPage();
}

test("every page is in the navigation, and no link, anchor or picture is dead", async (context) => {
  const page = await reader(context);
  /** @type {Map<string, { ids: string[], links: string[] }>} */
  const pages = new Map();
  for (const name of PAGES) {
    await page.goto(`${site.url}manual/${name}`);
    const found = await page.evaluate(() => ({
      ids: Array.from(document.querySelectorAll("[id]"), (part) => part.id),
      links: Array.from(document.links, (link) => link.href),
      listed: Array.from(document.querySelectorAll("nav > ul > li > a"), (link) => link.getAttribute("href")),
      broken: [...document.images].filter((picture) => !picture.naturalWidth).map((picture) => picture.src),
    }));
    assert.deepEqual([found.listed.sort(), found.broken], [[...PAGES].sort(), []], name);
    assert.ok(found.links.includes(site.url), `${name} leads back to the page`);
    pages.set(page.url(), found);
  }
  const dead = [];
  for (const [from, { links }] of pages) {
    for (const link of new Set(links.filter((link) => link.startsWith(new URL(site.url).origin)))) {
      const [file, anchor] = link.split("#");
      const target = pages.get(file);
      const live = target ? anchor === undefined || target.ids.includes(decodeURIComponent(anchor)) : (await fetch(file)).ok;
      if (!live) dead.push(`${from} → ${link}`);
    }
  }
  assert.deepEqual(dead, []);
});

test("on a phone neither a page nor a table scrolls sideways", async (context) => {
  const page = await reader(context, { viewport: PHONE });
  for (const name of PAGES) {
    await page.goto(`${site.url}manual/${name}`);
    const wide = await page.locator("html, .table").evaluateAll((all) => all.filter((part) => part.scrollWidth > part.clientWidth).map((part) => part.textContent?.slice(0, 60)));
    assert.deepEqual(wide, [], name);
  }
});

test("the manual passes axe, light and dark, and the reference is one screen", async (context) => {
  const page = await reader(context);
  for (const [name, colorScheme] of /** @type {const} */ ([["index", "light"], ["page", "dark"], ["reference", "dark"], ["reference", "light"]])) {
    await page.emulateMedia({ colorScheme });
    await page.goto(`${site.url}manual/${name}.html`);
    assert.deepEqual(await violations(page), [], name);
  }
  assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), DESKTOP.height);
});

test("the reference is fetched when it is asked for, and stands beside the rule editor", async (context) => {
  const { page, context: profile, faults } = await site.open();
  context.after(() => profile.close());
  site.sent.length = 0;
  await choose(page, "More", "Edit the rules");
  await box(page, "Definition").waitFor();
  assert.deepEqual(site.sent.filter((file) => file.name.startsWith("manual")), []);
  await press(page, "Reference");
  const reference = page.frameLocator("iframe");
  await says(reference.getByRole("heading", { level: 1 }), "The format at a glance");
  await counts(reference.getByRole("navigation"), 0);
  const [editor, frame] = [await bounds(page.locator(".definition .editor")), await bounds(page.locator("iframe"))];
  assert.ok(editor.width > 350 && editor.x + editor.width <= frame.x && editor.y === frame.y);
  const caption = await bounds(position(page));
  assert.ok(caption.x + caption.width <= (await bounds(page.locator(".drawer"))).x, "the controls stay in their pane");
  const [opened] = await Promise.all([profile.waitForEvent("page"), reference.getByRole("link", { name: "Precedence" }).click()]);
  await opened.waitForURL(`${site.url}manual/definitions.html#precedence`);
  await press(page, "Reference");
  await counts(page.locator("iframe"), 0);
  assert.deepEqual(faults, []);
});

// This stops the server, so it is the last.
test("once one page is read, the whole manual works offline", async (context) => {
  const page = await reader(context, { serviceWorkers: "allow" });
  await page.goto(`${site.url}manual/page.html`);
  const wanted = [...PAGES.map((name) => name.replace("index.html", "./")), ...(await page.evaluate(() => Array.from(document.images, (picture) => picture.src)))];
  await eventually(async () => assert.ok(await page.evaluate(async (all) => (await Promise.all(all.map((name) => caches.match(name)))).every(Boolean), wanted)));
  site.stopServer();
  await page.reload();
  assert.ok(await page.evaluate(() => document.images.length > 0 && [...document.images].every((picture) => picture.naturalWidth)));
  await page.getByRole("navigation").getByRole("link", { name: "Limits" }).click();
  await says(page.getByRole("heading", { level: 1 }), "Limits");
  await page.goto(`${site.url}manual/files/LICENSE.txt`);
  await says(page.locator("body"), /^You are offline/);
  await page.getByRole("link", { name: "Back to Stepladder" }).click();
  await nodes(page).first().waitFor();
});
