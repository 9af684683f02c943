// Keeps the page working without a network, and all else that has been read. The network is asked first, so a new
// release shows at once.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));
const HOME = worker.registration.scope;
const CACHE = `stepladder ${HOME}`;
const FILES = ["./", "stepladder.js", "stepladder_bg.wasm"];
const UNREAD = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>Offline</title><body style="margin: 2em; font: 16px/1.5 system-ui, sans-serif">
<p>You are offline, and this page has not been saved. Open the manual once with a connection, and it is kept.
<p><a href="${HOME}" target="_top">Back to Stepladder</a>`;

worker.addEventListener("install", (event) => {
  event.waitUntil(caches.open(CACHE).then((cache) => cache.addAll(FILES)).then(() => worker.skipWaiting()));
});

worker.addEventListener("activate", (event) => event.waitUntil(worker.clients.claim()));

/** One name for all the addresses of a file, so that no older copy is kept beside it. @param {Request} request */
const nameOf = (request) => request.url.replace(/[?#].*/, "").replace(/\/index\.html$/, "/");

/** @param {FetchEvent} event @returns {Promise<Response>} */
async function answer(event) {
  const { request } = event;
  const cache = await caches.open(CACHE);
  try {
    // Revalidating keeps the script and the WebAssembly of one release together.
    const response = await fetch(request, { cache: "no-cache" });
    if (response.ok) event.waitUntil(cache.put(nameOf(request), response.clone()).catch(() => {}));
    return response;
  } catch {
    const kept = await cache.match(nameOf(request), { ignoreVary: true });
    return kept ?? (request.mode === "navigate" ? new Response(UNREAD, { headers: { "content-type": "text/html" } }) : Response.error());
  }
}

worker.addEventListener("fetch", (event) => {
  if (event.request.method === "GET" && event.request.url.startsWith("http")) event.respondWith(answer(event));
});
