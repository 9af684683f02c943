// This holds only for the release build.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST } from "./harness.js";

test("the whole site is under 1,000 kB gzipped", (context) => {
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" }).map((name) => join(DIST, name)).filter((path) => statSync(path).isFile());
  const bytes = files.reduce((sum, path) => sum + gzipSync(readFileSync(path), { level: 9 }).length, 0);
  context.diagnostic(`${bytes} bytes in ${files.length} files`);
  assert.ok(files.some((path) => path.endsWith(".wasm")));
  assert.ok(bytes < 1_000_000, `${bytes} bytes`);
});
