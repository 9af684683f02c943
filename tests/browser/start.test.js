// A first visit: what is shown while the page downloads, and when it cannot start.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { constants, gunzipSync, gzipSync } from "node:zlib";
import { DESKTOP, DIST, PHONE, ROOT, startSite } from "./harness.js";
import { button, counts, eventually, nodes, says, violations } from "./visit.js";

/** @typedef {import("./visit.js").Page} Page */
/** @typedef {import("./server.js").Sender} Sender */

const [SCRIPT, PROGRAM] = ["stepladder.js", "stepladder_bg.wasm"];

/** @type {import("./visit.js").Site} */
let site;
before(async () => void (site = await startSite()));
after(() => site.close());

/**
 * A blank tab in a fresh profile, with some files sent in a test's own way.
 * @param {import("node:test").TestContext} context
 * @param {Record<string, Sender>} senders
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
async function tab(context, senders, options) {
  site.senders.clear();
  for (const [name, sender] of Object.entries(senders)) site.senders.set(name, sender);
  const profile = await site.browser.newContext({ viewport: DESKTOP, serviceWorkers: "block", ...options });
  context.after(() => profile.close());
  return profile.newPage();
}

/** @type {Sender} */
const never = () => {};
/** @param {Page} page */
const about = (page) => page.getByText("draws the derivation of every step");
/** @param {Page} page */
const progress = (page) => page.locator("#start-progress");
/** @param {Page} page */
const alert = (page) => page.getByRole("alert");

test("the HTML alone paints the frame and says what the page does", async (context) => {
  for (const [viewport, colorScheme, paper] of /** @type {const} */ ([[DESKTOP, "light", "rgb(255, 254, 251)"], [PHONE, "dark", "rgb(23, 24, 27)"]])) {
    const page = await tab(context, { [SCRIPT]: never, [PROGRAM]: never }, { viewport, colorScheme });
    await page.goto(site.url, { waitUntil: "domcontentloaded" });
    await page.waitForFunction(() => performance.getEntriesByName("first-contentful-paint").length);
    for (const part of [page.getByRole("heading", { name: "Stepladder" }), about(page), page.getByRole("progressbar")]) assert.ok(await part.isVisible());
    assert.doesNotMatch(await page.locator("body").innerText(), /source|JavaScript|Try again/);
    assert.equal(await page.locator("#start").evaluate((frame) => getComputedStyle(frame).backgroundColor), paper);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), viewport.width);
    assert.deepEqual(await violations(page), []);
  }
});

test("on a slow line that compresses, the progress is true, and the frame gives way to the page in one paint", async (context) => {
  const whole = readFileSync(join(DIST, PROGRAM));
  /** @type {import("node:http").ServerResponse | undefined} */
  let line;
  const page = await tab(context, { [PROGRAM]: (response) => (line = response) });
  const packed = gzipSync(whole, { level: 1 });
  await page.clock.install();
  await page.goto(site.url, { waitUntil: "domcontentloaded" });
  await eventually(async () => assert.ok(line));
  line?.writeHead(200, { "content-encoding": "gzip", "content-length": packed.length });
  let sent = 0;
  for (const share of [0.25, 0.5, 0.9]) {
    line?.write(packed.subarray(sent, (sent = Math.floor(share * packed.length))));
    const arrived = gunzipSync(packed.subarray(0, sent), { finishFlush: constants.Z_SYNC_FLUSH }).length / whole.length;
    await eventually(async () => assert.ok(Math.abs(Number(await page.getByRole("progressbar").getAttribute("value")) - arrived) < 0.01));
    await says(progress(page), /^Downloading… \d\d%$/);
  }
  await page.clock.fastForward(20_000);
  await says(progress(page), /Nothing is arriving/);
  const seen = await page.evaluateHandle(() => {
    const states = new Set();
    const look = () => states.add(["#start", ".page"].filter((part) => document.querySelector(part)).join(" and "));
    look();
    new MutationObserver(() => queueMicrotask(look)).observe(document.body, { childList: true });
    return states;
  });
  line?.end(packed.subarray(sent));
  await nodes(page).first().waitFor();
  assert.deepEqual(await seen.evaluate((states) => [...states]), ["#start", ".page"]);
});

test("an embedded or presented tree waits with no frame", async (context) => {
  const page = await tab(context, { [PROGRAM]: never });
  for (const [hash, framed] of Object.entries({ "#v=1&embed=1": false, "#present=1&lang=l1": false, "#v=1&z=AAAA": false, "#embed=0&state=z=1": true })) {
    await page.goto("about:blank");
    await page.goto(site.url + hash, { waitUntil: "domcontentloaded" });
    await says(progress(page), /^Downloading/);
    assert.deepEqual([await page.getByRole("heading").isVisible(), await about(page).isVisible()], [framed, framed], hash);
  }
});

/** @type {Sender} */
const missing = (response) => response.writeHead(404).end();
/** @param {string} body @returns {Sender} */
const startingWith = (body) => (response) => response.end(`export default async function () { ${body} }`);
/** @type {[string, Record<string, Sender>, RegExp][]} */
const FAILURES = [
  ["the WebAssembly is missing", { [PROGRAM]: missing }, /^The server did not send.*stepladder_bg.wasm: HTTP 404/],
  ["the script is missing", { [SCRIPT]: missing }, /^The server did not send/],
  ["a page comes in the WebAssembly's place", { [PROGRAM]: (response) => response.setHeader("content-type", "text/html").end("<p>Log in") }, /^The server did not send/],
  ["the download breaks off", { [PROGRAM]: (response, body) => response.write(body.subarray(0, 50_000), () => response.destroy()) }, /^Stepladder could not be downloaded. Check your connection/],
  ["the WebAssembly does not compile", { [PROGRAM]: (response, body) => response.end(body.fill(0xff, 8, 64)) }, /^This browser could not compile.*CompileError/],
  ["it fails as it starts", { [SCRIPT]: startingWith("throw new RangeError('Out of memory')") }, /could not start.*Out of memory/],
  ["it fails in a later task", { [SCRIPT]: startingWith("setTimeout(() => { throw new WebAssembly.RuntimeError('unreachable') })") }, /could not start.*unreachable/],
];

for (const [name, senders, message] of FAILURES) {
  test(`the frame says so if ${name}`, async (context) => {
    const page = await tab(context, senders);
    await page.goto(site.url);
    await says(alert(page), message);
    await counts(page.getByRole("progressbar"), 0);
    assert.ok(await button(page, "Try again").isVisible());
  });
}

test("trying again works, even from a server that does not know WebAssembly's type", async (context) => {
  const page = await tab(context, { [PROGRAM]: missing });
  await page.goto(site.url);
  await alert(page).waitFor();
  assert.deepEqual(await violations(page), []);
  site.senders.set(PROGRAM, (response, body) => response.setHeader("content-type", "application/octet-stream").end(body));
  await button(page, "Try again").click();
  await nodes(page).first().waitFor();
});

test("the frame says what to do without WebAssembly, without JavaScript, and in a file", async (context) => {
  const page = await tab(context, {});
  await page.goto(pathToFileURL(join(DIST, "index.html")).href);
  await says(alert(page), /^Stepladder cannot run from a file.*python3 -m http.server/);
  await page.goto(pathToFileURL(join(ROOT, "index.html")).href);
  assert.match(await page.locator("body").innerText(), /only the page’s source.*trunk serve/);

  await page.addInitScript(() => Reflect.deleteProperty(window, "WebAssembly"));
  await page.goto(site.url);
  await says(alert(page), /^Stepladder needs WebAssembly/);

  const scriptless = await tab(context, {}, { javaScriptEnabled: false });
  await scriptless.goto(site.url);
  assert.match(await scriptless.locator("body").innerText(), /needs JavaScript, which is turned off/);
  await counts(scriptless.getByRole("progressbar"), 0);
  await scriptless.getByRole("link", { name: "Read the manual" }).click();
  await says(scriptless.getByRole("heading", { level: 1 }), "Stepladder");
  assert.equal(scriptless.url(), `${site.url}manual/index.html`);
});
