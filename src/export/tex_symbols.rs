//! Characters as pdfLaTeX can set them. A user's text never becomes a command.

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
    { \{ } \} # \# $ \$ % \% & \& _ \_ | | < < > >";

/// What sets a character in maths mode, unless it is ordinary text.
fn command(c: char) -> Option<String> {
    let mut table = MATHS.split_whitespace();
    let listed = std::iter::from_fn(|| table.next().zip(table.next())).find(|(own, _)| own.chars().eq([c]));
    let plain = || c.nfkc().next().filter(|_| !c.is_ascii());
    match (listed, c) {
        (Some((_, command)), _) => Some(command.to_string()),
        (_, '₀'..='₉') => plain().map(|digit| format!("{{}}_{digit}")),
        (_, '\u{2102}'..='\u{2134}' | '\u{1d49c}'..='\u{1d4b5}') => {
            plain().filter(char::is_ascii_uppercase).map(|it| format!("\\mathcal{{{it}}}"))
        }
        _ => None,
    }
}

/// Text for text mode.
pub(super) fn text(text: &str) -> String {
    let set = |c: char| match command(c).filter(|_| c != '\'') {
        _ if c == '_' => "\\rule{.4em}{.4pt}".into(),
        Some(command) => format!("\\ensuremath{{{command}}}"),
        None if c == '"' => "''".into(),
        None if c == '`' => "{`}".into(),
        None if c == '–' || c == '—' => "--".into(),
        None if c == ' ' || c.is_ascii_graphic() => c.to_string(),
        // The accented letters that LaTeX's default encoding can build.
        None if ('À'..='ÿ').contains(&c) && !"ÐÞðþ".contains(c) => c.to_string(),
        None => format!("\\texttt{{[U+{:04X}]}}", u32::from(c)),
    };
    text.chars().map(set).collect()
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
        None => format!("\\text{{{}}}", text(&c.to_string())),
    };
    let letters = |a: &char, b: &char| a.is_ascii_alphabetic() && b.is_ascii_alphabetic();
    let run = |run: &[char]| if run.len() > 1 { maths(&run.iter().collect::<String>(), font) } else { set(run[0]) };
    word.chars().collect::<Vec<_>>().chunk_by(letters).map(run).collect()
}
