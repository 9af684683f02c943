// The manual is read without this. It leaves out the navigation when asked, and keeps the pages for reading offline.

if (location.search === "?bare") {
  // This is beside the rule editor, which a link must not replace.
  document.documentElement.classList.add("bare");
  document.head.append(Object.assign(document.createElement("base"), { target: "_blank" }));
} else if ("serviceWorker" in navigator) {
  addEventListener("load", () => keepManual().catch(() => {}));
}

/** The worker keeps what passes through it, so this asks it for every page, and for the pictures of this one. */
async function keepManual() {
  const workers = navigator.serviceWorker;
  const controlled = new Promise((resolve) => (workers.controller ? resolve(undefined) : workers.addEventListener("controllerchange", resolve)));
  await workers.register("../offline.js");
  await controlled;
  const pages = Array.from(document.querySelectorAll("nav > ul > li > a"), (link) => link.getAttribute("href") ?? "");
  const pictures = Array.from(document.images, (picture) => picture.src);
  await Promise.all([...pages, ...pictures, "bold.woff2"].map(async (address) => (await fetch(address)).blob()));
}
