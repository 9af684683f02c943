// Work that several tests, and the pictures, open. Each is the fields of a link.

import { readFileSync } from "node:fs";

export const SUM = {
  lang: "l1",
  program: "l2 := 0;\nwhile !l1 ≥ 1 do (\n  l2 := !l2 + !l1;\n  l1 := !l1 + -1)",
  state: "{l1 ↦ 3, l2 ↦ 0}",
};
export const FACTORIAL = { lang: "while", program: "y := 1;\nwhile ¬(x = 1) do (\n  y := y ⋆ x;\n  x := x - 1)", state: "[x ↦ 5]" };
export const DOUBLE = { lang: "fun", program: "letrec double(x) =\n  if zero?(x) then 0\n  else ((double (x - 1)) + 2)\nin (double 3)" };
export const DIAMOND = { lang: "plotkin-l", opt: "order:any", program: "(1 + 2) + (3 + 4)" };
export const STUCK = { lang: "l1", program: "2 + true" };
export const ILL_TYPED = { lang: "simpl", sem: "types", program: "if 5 then true else 0" };

export const TWICE = { def: readFileSync(new URL("inference.sos", import.meta.url), "utf8"), program: "λf. λx. f (f x)" };

/** Derivations that are past toys. A link with no program opens its language's first example. */
export const REAL = {
  "the While factorial": FACTORIAL,
  "letrec double": DOUBLE,
  "the fun-ref counter": { lang: "fun-ref" },
  "step 20 of the sum loop": { ...SUM, step: 20 },
  "the middle of Plotkin's factorial": { lang: "plotkin-functions", step: 26 },
  "a stuck program": STUCK,
  "an ill-typed program": ILL_TYPED,
};

/** A chain whose third link skips a step. */
export const CHAIN = { lang: "l1", program: "⟨l := 2 + !l; !l, {l ↦ 3}⟩\n⟶ ⟨l := 2 + 3; !l, {l ↦ 3}⟩\n⟶ ⟨l := 5; !l, {l ↦ 3}⟩\n⟶ ⟨!l, {l ↦ 5}⟩\n⟶ ⟨5, {l ↦ 5}⟩" };
/** A derivation with one wrong node and one assumption. */
export const HOMEWORK = {
  lang: "while",
  program: String.raw`\begin{prooftree}
\infer0[assign]{\langle x := 1, [] \rangle \to [x \mapsto 2]}
\hypo{\langle y := x, [x \mapsto 2] \rangle \to [x \mapsto 2, y \mapsto 2]}
\infer2[seq]{\langle x := 1; y := x, [] \rangle \to [x \mapsto 2, y \mapsto 2]}
\end{prooftree}`,
};
