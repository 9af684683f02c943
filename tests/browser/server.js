// Serves the built site from a sub-path, as a static host would.

import { readFileSync, statSync } from "node:fs";
import { createServer } from "node:http";
import { extname, join, posix } from "node:path";
import { gzipSync } from "node:zlib";

export const ROOT = join(import.meta.dirname, "../..");
export const DIST = process.env.STEPLADDER_DIST ?? join(ROOT, "dist");

const BASE = "/courses/semantics/";
/** @type {Record<string, string>} */
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".wasm": "application/wasm", ".png": "image/png", ".woff2": "font/woff2" };

/** @typedef {(response: import("node:http").ServerResponse, body: Buffer) => unknown} Sender */

/** @param {{ gzip?: number }} [options] The level at which to compress, if at all. */
export async function startServer({ gzip } = {}) {
  /** Each body that has been sent, with its length on the wire. @type {{ name: string, bytes: number }[]} */
  const sent = [];
  /** Files that a test sends in its own way, once their headers are set. @type {Map<string, Sender>} */
  const senders = new Map();

  const server = createServer((request, response) => {
    const path = posix.normalize(new URL(request.url ?? "/", "http://localhost").pathname).replace(/\/$/, "/index.html");
    const name = path.slice(BASE.length);
    const file = path.startsWith(BASE) && statSync(join(DIST, name), { throwIfNoEntry: false });
    if (!file || !file.isFile()) return void response.writeHead(404).end();
    const [tag, sender] = [`"${file.size}-${file.mtimeMs}"`, senders.get(name)];
    response.setHeader("content-type", TYPES[extname(name)] ?? "text/plain");
    if (!sender) response.setHeader("etag", tag);
    if (!sender && request.headers["if-none-match"] === tag) return void response.writeHead(304).end();
    const plain = readFileSync(join(DIST, name));
    const body = gzip ? gzipSync(plain, { level: gzip }) : plain;
    if (gzip) response.setHeader("content-encoding", "gzip");
    sent.push({ name, bytes: body.length });
    if (sender) sender(response, body);
    else response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", () => resolve(undefined)));
  const { port } = /** @type {import("node:net").AddressInfo} */ (server.address());

  function stop() {
    server.close();
    server.closeAllConnections();
  }

  return { url: `http://127.0.0.1:${port}${BASE}`, sent, senders, stop };
}
