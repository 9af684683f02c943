// This holds only for the release build.

import assert from "node:assert/strict";
import { readFileSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { DIST } from "./harness.js";

test("what the first tree needs is under 1,400 kB gzipped", (context) => {
  // Nothing is loaded later, so that is the whole site.
  const files = readdirSync(DIST, { recursive: true, encoding: "utf8" }).map((name) => join(DIST, name)).filter((path) => statSync(path).isFile());
  const bytes = files.reduce((sum, path) => sum + gzipSync(readFileSync(path), { level: 9 }).length, 0);
  context.diagnostic(`${bytes} bytes in ${files.length} files`);
  assert.ok(files.some((path) => path.endsWith(".wasm")));
  assert.ok(bytes < 1_400_000, `${bytes} bytes`);
});
