// Serves the built site from a sub-path, and opens it in Chromium as a new visitor would.

import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join, normalize } from "node:path";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

export const ROOT = join(import.meta.dirname, "../..");
export const DIST = process.env.STEPLADDER_DIST ?? join(ROOT, "dist");
export const DESKTOP = { width: 1440, height: 900 };
export const PHONE = { width: 390, height: 844 };

const BASE = "/courses/semantics/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm" };

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env.CHROMIUM ?? paths.find(existsSync);
  if (!found) throw new Error("Chromium is not on PATH; set CHROMIUM to its path");
  return found;
}

/** A link's fragment, written as a person would. @param {Record<string, string | number>} fields */
export function fragment(fields) {
  return "#" + Object.entries({ v: 1, ...fields }).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}

/** Waits until the page has drawn what it was last asked to. @param {Page} page */
export function drawn(page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

export async function startSite() {
  const server = createServer((request, response) => {
    const path = normalize(new URL(request.url ?? "/", "http://localhost").pathname);
    const file = join(DIST, path.slice(BASE.length) || "index.html");
    const found = path.startsWith(BASE) && existsSync(file);
    response.writeHead(found ? 200 : 404, { "content-type": TYPES[extname(file)] ?? "text/plain" });
    response.end(found ? readFileSync(file) : "");
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  const url = `http://127.0.0.1:${port}${BASE}`;
  const args = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];
  const browser = await chromium.launch({ executablePath: findChromium(), args });

  /**
   * Opens an address in a fresh profile. Errors in the console, and requests to other hosts, go in `faults`.
   * @param {string} hash
   * @param {import("playwright-core").BrowserContextOptions & { before?: () => void }} [options]
   */
  async function open(hash = "", { before, ...options } = {}) {
    const context = await browser.newContext({ viewport: DESKTOP, ...options });
    const page = await context.newPage();
    /** @type {string[]} */
    const faults = [];
    page.setDefaultTimeout(20_000);
    page.on("pageerror", (error) => faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => /^(data|blob):/.test(request.url()) || request.url().startsWith(url) || faults.push(request.url()));
    if (before) await page.addInitScript(before);
    await page.goto(url + hash);
    await page.getByRole("status").first().filter({ hasNotText: "Reading…" }).waitFor();
    await page.evaluate(() => document.fonts.ready);
    await drawn(page);
    return { page, context, faults };
  }

  function stopServer() {
    server.close();
    server.closeAllConnections();
  }

  return { url, browser, open, stopServer, close: () => browser.close().finally(stopServer) };
}
