//! The characters that LaTeX's commands set. Exports write by the same tables.

use rustc_hash::FxHashMap;
use std::sync::LazyLock;

/// Each character, then what sets it in maths mode with only amsmath and amssymb.
pub(crate) const MATHS: &str = r"α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda
    μ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega Γ \Gamma
    Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega ℓ \ell ⊢ \vdash ⊨ \models
    → \to ⟶ \longrightarrow ← \leftarrow ⇒ \Rightarrow ⟹ \Longrightarrow ⇓ \Downarrow ↓ \downarrow ⇑ \Uparrow
    ↑ \uparrow ↔ \leftrightarrow ⇝ \rightsquigarrow ↝ \leadsto ↪ \hookrightarrow ↦ \mapsto ⟼ \longmapsto ⟨ \langle ⟩ \rangle ⟦ [\![
    ⟧ ]\!] ⦇ (\!| ⦈ |\!) ∈ \in ∉ \notin ⊆ \subseteq ⊂ \subset ⊑ \sqsubseteq ∪ \cup ∩ \cap ∅ \varnothing ↾ \upharpoonright
    ≤ \leq ≥ \geq ≠ \neq ≡ \equiv ≈ \approx ¬ \neg ∧ \wedge ∨ \vee × \times ÷ \div · \cdot ⋅ \cdot ★ \star ⋆ \star ∗ \ast
    ∘ \circ ∼ \sim ∥ \parallel ⊥ \bot ⊤ \top ∀ \forall ∃ \exists ⊕ \oplus ⊗ \otimes ∞ \infty − - … \ldots ⋮ \vdots
    ⋯ \cdots † \dagger ✗ \times ′ {}' ″ {}'' ' {}' ℤ \mathbb{Z} ℕ \mathbb{N} 𝔹 \mathbb{B} \ \backslash ~ \sim ^ \hat{\;}
    { \{ } \} # \# $ \$ % \% & \& _ \_ | | < < > > ϵ \epsilon ϕ \phi ϑ \vartheta Α \mathrm{A} Β \mathrm{B} Ε \mathrm{E}
    Ζ \mathrm{Z} Η \mathrm{H} Ι \mathrm{I} Κ \mathrm{K} Μ \mathrm{M} Ν \mathrm{N} Ο \mathrm{O} Ρ \mathrm{P} Τ \mathrm{T}
    Χ \mathrm{X} ⇐ \Leftarrow ⇔ \Leftrightarrow ⟵ \longleftarrow ↠ \twoheadrightarrow ⇀ \rightharpoonup ↛ \nrightarrow
    ⊸ \multimap ⊣ \dashv ⊬ \nvdash ⊩ \Vdash ⊃ \supset ⊇ \supseteq ⊒ \sqsupseteq ⊔ \sqcup ⊓ \sqcap ⊎ \uplus ∖ \setminus
    ∣ \mid ≃ \simeq ≅ \cong ≜ \triangleq ≺ \prec ≻ \succ ⪯ \preceq ≪ \ll ≫ \gg ± \pm • \bullet ∙ \bullet ▷ \triangleright
    ◁ \triangleleft □ \square ◇ \lozenge ⋄ \diamond ⊙ \odot ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil ⌜ \ulcorner
    ⌝ \urcorner ✓ \checkmark ℚ \mathbb{Q} ℝ \mathbb{R}";

/// Combining marks, with the commands that put them on a letter in text and in maths.
pub(crate) const ACCENTS: [(char, &str, &str); 10] = [
    ('\u{300}', "`", "grave"),
    ('\u{301}', "'", "acute"),
    ('\u{302}', "^", "hat"),
    ('\u{303}', "~", "tilde"),
    ('\u{304}', "=", "bar"),
    ('\u{306}', "u", "breve"),
    ('\u{307}', ".", "dot"),
    ('\u{308}', "\"", "ddot"),
    ('\u{30a}', "r", "mathring"),
    ('\u{30c}', "v", "check"),
];

/// Further commands that are read, each after its text. One that `MATHS` has too is read as it is here.
const SYNONYMS: &str = r"→ \rightarrow ← \gets ≤ \le ≥ \ge ≤ \leqslant ≥ \geqslant ≠ \ne ¬ \lnot ∧ \land ∨ \lor ∅ \emptyset
    ⟦ \llbracket ⟧ \rrbracket ⟦ \lBrack ⟧ \rBrack ⦇ \llparenthesis ⦈ \rrparenthesis ⟨ \textlangle ⟩ \textrangle
    { \lbrace } \rbrace [ \lbrack ] \rbrack { \textbraceleft } \textbraceright < \lt > \gt < \textless > \textgreater
    | \vert | \lvert | \rvert | \mid | \textbar ∥ \| ∥ \Vert \ \setminus \ \textbackslash ~ \textasciitilde
    ^ \textasciicircum _ \textunderscore : \colon := \coloneqq := \coloneq := \Coloneqq = \triangleq = \defeq = \eqdef
    ⟹ \implies ⇏ \nRightarrow ↾ \restriction … \dots … \dotsc … \textellipsis ' \prime . \ldotp · \cdotp
    · \centerdot ε \epsilon φ \phi ρ \varrho · \cdot ∼ \sim ⋆ \star × \times – \textendash — \textemdash ⊥ \perp □ \Box
    mod \bmod mod \mod max \max min \min gcd \gcd dom \dom ı \i ł \l ø \o ß \ss æ \ae œ \oe å \aa";

/// The text of a command that takes no argument and sets a symbol.
pub(super) fn symbol(name: &str) -> Option<&'static str> {
    static TABLE: LazyLock<FxHashMap<&str, &str>> = LazyLock::new(|| {
        let mut words = MATHS.split_whitespace().chain(SYNONYMS.split_whitespace());
        let pairs = std::iter::from_fn(|| words.next().zip(words.next()));
        let named = pairs.filter_map(|(text, command)| Some((command.strip_prefix('\\')?, text)));
        named.collect()
    });
    TABLE.get(name).copied()
}

/// The combining mark of a command that accents its argument.
pub(super) fn accent(name: &str) -> Option<char> {
    let sets = |(_, in_text, in_maths): &&(char, &str, &str)| [*in_text, *in_maths].contains(&name);
    ACCENTS.iter().find(sets).map(|accent| accent.0)
}

/// A symbol after `\not`.
pub(super) fn negated(symbol: &str) -> String {
    match symbol {
        "=" => "≠".into(),
        "∈" => "∉".into(),
        "→" | "⟶" => "↛".into(),
        "⇒" | "⟹" => "⇏".into(),
        _ => format!("{symbol}\u{338}"),
    }
}

pub(super) fn blackboard(letter: &str) -> &str {
    symbol(&format!("mathbb{{{letter}}}")).unwrap_or(letter)
}

/// The character that an export gives by its code, as `[U+D569]`.
pub(super) fn coded(text: &str) -> Option<char> {
    let code = text.strip_prefix("[U+")?.strip_suffix(']')?;
    char::from_u32(u32::from_str_radix(code, 16).ok()?)
}
