// Makes the pictures in docs/pictures from the built site: node scripts/pictures.js

import { join } from "node:path";
import { ROOT, drawn, fragment, startSite } from "../tests/browser/harness.js";
import { CHAIN, DIAMOND, DOUBLE, FACTORIAL, HOMEWORK, ILL_TYPED, SUM, TWICE } from "../tests/browser/programs.js";
import { press } from "../tests/browser/visit.js";

/** @type {{ name: string, work: Record<string, string | number>, width?: number, height: number, buttons?: string[], links?: Record<string, string | number>[], dark?: boolean }[]} */
const PICTURES = [
  { name: "steps", work: { ...SUM, step: 20 }, height: 900 },
  { name: "names", work: DOUBLE, height: 700, dark: true },
  { name: "replay", work: { lang: "while" }, height: 720, buttons: ["First step", ...Array(12).fill("Next step")] },
  { name: "inference", work: TWICE, height: 640, buttons: ["First step", ...Array(7).fill("Next step")] },
  { name: "present", work: { ...SUM, step: 8, present: 1 }, width: 1280, height: 720 },
  { name: "recent", work: { ...SUM, state: "l1 = 5, l2 = 0" }, height: 420, links: [FACTORIAL, DOUBLE, { lang: "l1" }], buttons: ["Recent"] },
  { name: "stuck", work: ILL_TYPED, height: 560 },
  { name: "chain", work: CHAIN, height: 700 },
  { name: "homework", work: HOMEWORK, height: 640 },
  { name: "graph", work: DIAMOND, height: 600, buttons: ["See the graph"] },
  { name: "practice", work: { lang: "imp", practice: "rules" }, height: 560, buttons: ["(if-true)", "(rel)", "(id)", "(id)"] },
];

const site = await startSite();
try {
  for (const { name, work, width = 1440, height, links = [], buttons = [], dark } of PICTURES) {
    const { page, faults } = await site.open(fragment(work), { viewport: { width, height }, colorScheme: dark ? "dark" : "light" });
    for (const link of links) await page.goto(site.url + fragment(link));
    for (const label of buttons) await press(page, label);
    await page.mouse.move(0, 0);
    await drawn(page);
    if (faults.length > 0) throw new Error(faults.join("\n"));
    await page.screenshot({ path: join(ROOT, "docs/pictures", `${name}.png`) });
  }
} finally {
  await site.close();
}
