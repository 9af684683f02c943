// This holds only for the release build.

import assert from "node:assert/strict";
import { test } from "node:test";
import { startSite } from "./harness.js";
import { nodes } from "./visit.js";

test("a first visit fetches under 1,400 kB gzipped for its first tree", async (context) => {
  const site = await startSite({ gzip: 9 });
  context.after(site.close);
  const { page } = await site.open();
  await nodes(page).first().waitFor();
  // What the service worker fetches for itself shares the line, so it counts too.
  await page.waitForFunction(() => navigator.serviceWorker.controller);
  const bytes = site.sent.reduce((sum, file) => sum + file.bytes, 0);
  context.diagnostic(`${bytes} bytes: ${site.sent.map((file) => `${file.name} ${file.bytes}`).join(", ")}`);
  assert.deepEqual(site.sent.map((file) => file.name).sort(), ["index.html", "offline.js", "stepladder.js", "stepladder_bg.wasm"]);
  assert.ok(bytes < 1_400_000, `${bytes} bytes`);
});
