// Keeps the page working without a network. The network is asked first, so a new release shows at once.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const CACHE = `stepladder ${worker.registration.scope}`;
const FILES = [
  "./",
  "stepladder.js",
  "stepladder_bg.wasm",
  "page.css",
  "notation.css",
];

worker.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

/** @param {Request} request @returns {Promise<Response>} */
async function answer(request) {
  const cache = await caches.open(CACHE);
  try {
    // Revalidating keeps the script and the WebAssembly of one release together.
    const response = await fetch(request, { cache: "no-cache" });
    if (response.ok) cache.put(request, response.clone()).catch(() => {});
    return response;
  } catch {
    const kept = await cache.match(request, { ignoreSearch: true });
    return kept ?? (request.mode === "navigate" ? await cache.match("./") : undefined) ?? Response.error();
  }
}

worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET") event.respondWith(answer(event.request));
});
