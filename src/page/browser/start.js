// Downloads and starts the page, with the frame of index.html saying how far it has got, or what went wrong.
//
// It is an inline, classic script, since a module would not run from a file and so could not say so. Trunk's own loader
// is not used: it takes the WebAssembly's size before wasm-opt, and waits for ever on a download that breaks off.

(() => {
  const SCRIPT = "./stepladder.js";
  const PROGRAM = "./stepladder_bg.wasm";
  /** Milliseconds without a byte, after which the reader is told. */
  const STALL = 15000;

  /** What is wrong, and what to do about it. */
  const PROBLEMS = {
    file: [
      "Stepladder cannot run from a file.",
      "Browsers load it only from a web server. Run “python3 -m http.server” in this folder and open http://localhost:8000, or put the folder on any web host.",
    ],
    unsupported: [
      "Stepladder needs WebAssembly, which this browser lacks or has turned off.",
      "Use a recent Chrome, Edge, Firefox or Safari. If you have Lockdown Mode or a strict security setting, make an exception for this site.",
    ],
    network: ["Stepladder could not be downloaded.", "Check your connection, and try again."],
    server: [
      "The server did not send Stepladder’s program.",
      "Try again. If that does not help, tell whoever runs this site that a file is missing or damaged.",
    ],
    compile: [
      "This browser could not compile Stepladder.",
      "It may be too old, or set to forbid WebAssembly. Use a recent Chrome, Edge or Firefox, or Safari 16 or later.",
    ],
    start: [
      "Stepladder was downloaded, but could not start.",
      "Try again, with fewer tabs open if memory is short. If that does not help, try another browser.",
    ],
  };

  /** @param {string} name */
  const part = (name) => /** @type {HTMLElement} */ (document.getElementById(name));
  const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));

  // This is settled before anything is painted. A compressed link may hold either key, so it gets no bars either.
  if (/[#&](z=|(embed|present)=(?!0(&|$)))/.test(location.hash)) document.documentElement.classList.add("bare");

  /** @param {string} text @param {number} [fraction] */
  function report(text, fraction) {
    const bar = /** @type {HTMLProgressElement} */ (part("start-bar"));
    bar.hidden = false;
    if (fraction !== undefined) bar.value = fraction;
    part("start-progress").textContent = text;
  }

  /** Only the first failure is shown, since others follow from it. @param {keyof typeof PROBLEMS} kind @param {unknown} [cause] */
  function fail(kind, cause) {
    const box = part("start-problem");
    if (!box || !box.hidden) return;
    const [what, advice, detail, again] = /** @type {HTMLElement[]} */ (Array.from(box.children));
    part("start-loading").hidden = true;
    box.hidden = false;
    [what.textContent, advice.textContent] = PROBLEMS[kind];
    detail.textContent = String(cause);
    detail.hidden = !cause;
    again.hidden = kind === "file" || kind === "unsupported";
    again.onclick = () => location.reload();
  }

  /** For `catch`: shows a failure, and stops what was to follow. @param {keyof typeof PROBLEMS} kind */
  const failing = (kind) => /** @param {unknown} cause @returns {never} */ (cause) => {
    fail(kind, cause);
    throw cause;
  };

  /**
   * Reads a body to its end, and gives its length. The bytes are counted after decompression, so they are measured against
   * the file's size and not against Content-Length.
   * @param {Response} response @param {number} size
   */
  async function follow(response, size) {
    const reader = /** @type {ReadableStream<Uint8Array>} */ (response.body).getReader();
    for (let received = 0; ; ) {
      const fraction = size ? Math.min(1, received / size) : undefined;
      const text = fraction === undefined ? "Downloading…" : `Downloading… ${Math.floor(100 * fraction)}%`;
      report(text, fraction);
      const stall = setTimeout(() => report(`${text}. Nothing is arriving: check your connection, or reload the page.`), STALL);
      const chunk = await reader.read().finally(() => clearTimeout(stall));
      if (chunk.done) return received;
      received += chunk.value.length;
    }
  }

  /** The WebAssembly, compiled as it arrives. */
  async function program() {
    const response = await fetch(PROGRAM).catch(failing("network"));
    if (!response.ok) failing("server")(`${PROGRAM.slice(2)}: HTTP ${response.status}`);
    const size = Number(part("start").dataset.bytes);
    const counted = follow(response.clone(), size);
    const streams = "compileStreaming" in WebAssembly && response.headers.get("content-type") === "application/wasm";
    const compiled = streams ? WebAssembly.compileStreaming(response) : response.arrayBuffer().then((bytes) => WebAssembly.compile(bytes));
    // A broken download fails both, and is the cause to report.
    compiled.catch(() => {});
    const received = await counted.catch(failing("network"));
    report("Starting…", 1);
    return compiled.catch(failing(size && received !== size ? "server" : "compile"));
  }

  /** The script that joins it to the browser. A failed import does not say why, so the file is asked for again. */
  function bindings() {
    return import(SCRIPT).catch(async (cause) => {
      const response = await fetch(SCRIPT).catch(failing("network"));
      const sent = response.ok && /script/.test(response.headers.get("content-type") || "");
      return failing(!sent ? "server" : cause instanceof SyntaxError ? "compile" : "network")(cause);
    });
  }

  /** Takes the frame away in the task that adds the page, so that nothing is painted between them. */
  function awaitPage() {
    // The page starts in several tasks, and a failure in a later one reaches only the window.
    addEventListener("error", (event) => fail("start", event.message));
    addEventListener("unhandledrejection", (event) => fail("start", event.reason));
    new MutationObserver((_, observer) => {
      if (!document.querySelector("body > .page")) return;
      observer.disconnect();
      part("start").remove();
      document.documentElement.classList.remove("bare");
    }).observe(document.body, { childList: true });
  }

  async function start() {
    await parsed;
    if (location.protocol === "file:") return fail("file");
    if (typeof WebAssembly !== "object") return fail("unsupported");
    report("Downloading…");
    const [script, module] = await Promise.all([bindings(), program()]);
    awaitPage();
    await script.default({ module_or_path: module });
  }

  start().catch((cause) => {
    fail("start", cause);
    console.error(cause);
  });
})();
