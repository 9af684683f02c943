// Opens the built site in Chromium as a new visitor would.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { startServer } from "./server.js";

export { DIST, ROOT } from "./server.js";

/** @typedef {import("playwright-core").Page} Page */

export const DESKTOP = { width: 1440, height: 900 };
export const LAPTOP = { width: 1280, height: 720 };
export const PHONE = { width: 390, height: 844 };
export const CHROMIUM_FLAGS = ["--disable-gpu", "--disable-background-networking", "--disable-component-update"];

/** The path that a variable gives, or else the first of some programs on PATH. @param {string} variable @param {string[]} names */
export function findProgram(variable, names) {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const found = process.env[variable] ?? names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH; set ${variable} to its path`);
  return found;
}

export const findChromium = () => findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]);

/** A link's fragment, written as a person would. @param {Record<string, string | number>} fields */
export function fragment(fields) {
  return "#" + Object.entries({ v: 1, ...fields }).map(([key, value]) => `${key}=${encodeURIComponent(value)}`).join("&");
}

/** Waits until the page has drawn what it was last asked to. @param {Page} page */
export function drawn(page) {
  return page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
}

/** @param {Parameters<typeof startServer>[0]} [serving] */
export async function startSite(serving) {
  const browser = await chromium.launch({ executablePath: findChromium(), args: CHROMIUM_FLAGS });
  const { url, sent, senders, stop: stopServer } = await startServer(serving);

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

  return { url, sent, senders, browser, open, stopServer, close: () => browser.close().finally(stopServer) };
}
