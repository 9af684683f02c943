//! Characters as pdfLaTeX can set them. A user's text never becomes a command.

use crate::notation::{Metrics, Typeset};
use crate::syntax::Token;
use rustc_hash::FxHashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// Each character, then what sets it in maths mode with only amsmath and amssymb.
const MATHS: &str = r"α \alpha β \beta γ \gamma δ \delta ε \varepsilon ζ \zeta η \eta θ \theta ι \iota κ \kappa λ \lambda
    μ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma ς \varsigma τ \tau υ \upsilon φ \varphi χ \chi ψ \psi ω \omega Γ \Gamma
    Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega ℓ \ell ⊢ \vdash ⊨ \models
    → \rightarrow ⟶ \longrightarrow ← \leftarrow ⇒ \Rightarrow ⟹ \Longrightarrow ⇓ \Downarrow ↓ \downarrow ⇑ \Uparrow
    ↑ \uparrow ↔ \leftrightarrow ⇝ \rightsquigarrow ↪ \hookrightarrow ↦ \mapsto ⟼ \longmapsto ⟨ \langle ⟩ \rangle ⟦ [\![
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
const ACCENTS: [(char, &str, &str); 10] = [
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

/// The width in ems of a character that is given by its code, as [U+D569].
const CODE_WIDTH: f32 = 4.3;

/// The measures of the bundled font, which are near TeX's, with room for characters that are given by their codes.
pub(super) struct Tex;

impl Metrics for Tex {
    fn width(&self, token: &Token) -> f32 {
        let coded = token
            .text
            .chars()
            .filter(|c| !c.is_ascii() && glyph(*c).is_none())
            .count();
        Typeset.width(token) + coded as f32 * (CODE_WIDTH - 0.6)
    }

    fn small(&self) -> f32 {
        Typeset.small()
    }

    fn line_height(&self) -> f32 {
        Typeset.line_height()
    }

    fn bar_height(&self) -> f32 {
        Typeset.bar_height()
    }

    fn gaps(&self) -> (f32, f32) {
        Typeset.gaps()
    }
}

/// A letter with one accent, as the letter and the accent's two commands.
fn accented(c: char) -> Option<(char, &'static str, &'static str)> {
    let [letter, mark] = c.nfd().collect::<Vec<_>>()[..] else {
        return None;
    };
    ACCENTS
        .iter()
        .find(|(accent, ..)| *accent == mark)
        .map(|(_, text, maths)| (letter, *text, *maths))
}

/// What sets a character in maths mode, unless it is ordinary text.
fn command(c: char) -> Option<String> {
    static TABLE: LazyLock<FxHashMap<char, &str>> = LazyLock::new(|| {
        let mut words = MATHS.split_whitespace();
        std::iter::from_fn(|| words.next()?.chars().next().zip(words.next())).collect()
    });
    let plain = || c.nfkc().next().filter(|_| !c.is_ascii());
    match (TABLE.get(&c), c) {
        (Some(command), _) => Some(command.to_string()),
        (_, '₀'..='₉') => plain().map(|digit| format!("{{}}_{digit}")),
        (_, '\u{2102}'..='\u{2134}' | '\u{1d49c}'..='\u{1d4b5}') => plain()
            .filter(char::is_ascii_uppercase)
            .map(|capital| format!("\\mathcal{{{capital}}}")),
        (_, 'Ά'..='ώ') => accented(c)
            .and_then(|(letter, _, accent)| Some(format!("\\{accent}{{{}}}", command(letter)?))),
        _ => None,
    }
}

/// What sets a character in text mode, if LaTeX's default fonts have it.
fn glyph(c: char) -> Option<String> {
    Some(match c {
        '_' => "\\rule{.4em}{.4pt}".into(),
        '"' => "\\texttt{\\char34}".into(),
        '\'' | '’' => "'".into(),
        '`' | '‘' => "{`}".into(),
        '“' => "{``}".into(),
        '”' => "{''}".into(),
        '–' => "\\textendash{}".into(),
        '—' => "\\textemdash{}".into(),
        _ if let Some(command) = command(c) => format!("\\ensuremath{{{command}}}"),
        ' '..='~' => c.to_string(),
        // The letters that LaTeX's default encoding has, or builds by itself.
        'À'..='ÿ' if !"ÐÞðþ".contains(c) => c.to_string(),
        _ if "ıŁłŒœŞşŐőŰű".contains(c) => c.to_string(),
        _ => accented(c)
            .filter(|(letter, ..)| letter.is_ascii_alphabetic())
            .map(|(letter, accent, _)| format!("\\{accent}{{{letter}}}"))?,
    })
}

/// Text for text mode.
pub(super) fn text(text: &str) -> String {
    let set = |c: char| glyph(c).unwrap_or_else(|| format!("\\texttt{{[U+{:04X}]}}", u32::from(c)));
    // Two hyphens would become a dash.
    text.chars()
        .map(set)
        .collect::<String>()
        .replace("--", "-{}-{}")
}

/// Text for maths mode, with its letters in the font of a command such as `mathit`.
pub(super) fn maths(word: &str, font: &str) -> String {
    if word.len() > 1 && word.chars().all(|c| c.is_ascii_alphanumeric()) {
        return format!("\\{font}{{{word}}}");
    }
    let set = |c: char| match command(c) {
        Some(command) => format!("{{{command}}}"),
        None if c == ' ' => "\\ ".into(),
        None if c.is_ascii_alphabetic() && font == "mathit" && word.len() == 1 => c.to_string(),
        None if c.is_ascii_alphabetic() => format!("\\{font}{{{c}}}"),
        None if c.is_ascii_digit() || "()".contains(c) => c.to_string(),
        None if c.is_ascii_punctuation() && !"\"`".contains(c) => format!("{{{c}}}"),
        None => format!(
            "\\{}{{{}}}",
            font.replace("math", "text"),
            text(&c.to_string())
        ),
    };
    let letters =
        |left: &char, right: &char| left.is_ascii_alphabetic() && right.is_ascii_alphabetic();
    let run = |run: &[char]| {
        if run.len() > 1 {
            maths(&run.iter().collect::<String>(), font)
        } else {
            set(run[0])
        }
    };
    word.chars()
        .collect::<Vec<_>>()
        .chunk_by(letters)
        .map(run)
        .collect()
}
