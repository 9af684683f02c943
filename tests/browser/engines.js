// Chromium, Firefox and WebKit behind one small interface. Playwright drives only its own builds of the last two, so these
// are the system's: Firefox over WebDriver BiDi, and WebKitGTK over classic WebDriver on a virtual screen.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";
import puppeteer from "puppeteer-core";
import { CHROMIUM_FLAGS, DESKTOP, findChromium, findProgram } from "./harness.js";
import { PATIENCE, eventually } from "./visit.js";

/**
 * @typedef {object} Engine
 * @property {(url: string) => Promise<unknown>} goto
 * @property {<A extends unknown[], R>(script: (...values: A) => R, ...values: A) => Promise<Awaited<R>>} evaluate Values are JSON.
 * @property {(x: number, y: number) => Promise<unknown>} click
 * @property {(letter: "c" | "v") => Promise<unknown>} shortcut Presses a key with Control.
 * @property {() => Promise<string>} screenshot A PNG, in base 64.
 * @property {() => Promise<unknown>} close
 */

/** @param {import("puppeteer-core").LaunchOptions} options @returns {Promise<Engine>} */
async function puppet(options) {
  const browser = await puppeteer.launch({ defaultViewport: DESKTOP, timeout: 120_000, ...options });
  const page = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    evaluate: (script, ...values) => /** @type {Promise<any>} */ (page.evaluate(`(${script})(...${JSON.stringify(values)})`)),
    click: (x, y) => page.mouse.click(x, y),
    async shortcut(letter) {
      const modifier = process.platform === "darwin" ? "Meta" : "Control";
      await page.keyboard.down(modifier);
      await page.keyboard.press(letter);
      await page.keyboard.up(modifier);
    },
    screenshot: () => page.screenshot({ encoding: "base64" }),
    close: () => browser.close(),
  };
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());
  await once(server.close(), "close");
  return port;
}

/** @returns {Promise<Engine>} */
async function webkit() {
  const port = await freePort();
  const command = ["--auto-servernum", "--server-args=-screen 0 1600x1200x24", findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]), `--port=${port}`];
  const env = { ...process.env, GDK_BACKEND: "x11", NO_AT_BRIDGE: "1" };
  // In a group of its own, so that the screen, the driver and the browser all end together.
  const driver = spawn("xvfb-run", command, { detached: true, stdio: "ignore", env });
  const stop = () => driver.exitCode === null && driver.pid && !driver.killed && process.kill(-driver.pid) && driver.kill();
  process.once("exit", stop);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit(1));
  driver.unref();

  /** @param {string} path @param {object} [body] @param {string} [method] */
  async function call(path, body, method = body ? "POST" : "GET") {
    const request = { method, body: JSON.stringify(body), signal: AbortSignal.timeout(PATIENCE) };
    const response = await fetch(`http://127.0.0.1:${port}${path}`, request).catch((cause) => {
      throw new Error(`WebKit did not answer ${path} ${request.body?.slice(0, 200)}`, { cause });
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit: ${value.error}: ${value.message}`);
    return value;
  }

  await eventually(() => call("/status"));
  const session = `/session/${(await call("/session", { capabilities: {} })).sessionId}`;
  /** @type {Engine["evaluate"]} */
  const evaluate = (script, ...args) => call(`${session}/execute/sync`, { script: `return (${script})(...arguments)`, args });
  /** @param {object} source */
  const act = (source) => call(`${session}/actions`, { actions: [source] });
  const toolbar = await evaluate(() => outerHeight - innerHeight);
  await call(`${session}/window/rect`, { width: DESKTOP.width, height: DESKTOP.height + toolbar });
  return {
    goto: (url) => call(`${session}/url`, { url }),
    evaluate,
    click: (x, y) => act({ type: "pointer", id: "mouse", actions: [{ type: "pointerMove", x, y }, { type: "pointerDown", button: 0 }, { type: "pointerUp", button: 0 }] }),
    shortcut(letter) {
      const control = "\uE009";
      const actions = [["keyDown", control], ["keyDown", letter], ["keyUp", letter], ["keyUp", control]];
      return act({ type: "key", id: "keys", actions: actions.map(([type, value]) => ({ type, value })) });
    },
    screenshot: () => call(`${session}/screenshot`),
    close: () => call(session, undefined, "DELETE").finally(stop),
  };
}

/** @type {Record<string, () => Promise<Engine>>} */
export const ENGINES = {
  chromium: () => puppet({ executablePath: findChromium(), args: [...CHROMIUM_FLAGS, "--no-sandbox"] }),
  firefox: () => puppet({ browser: "firefox", executablePath: findProgram("FIREFOX", ["firefox-esr", "firefox"]) }),
  webkit,
};
