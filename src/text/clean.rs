//! Undoes what PDFs, slides and chat do to text, and remembers where each character came from.

use super::Span;
use unicode_normalization::char::is_combining_mark;

/// The symbols that a definition may type by their TeX names.
const TEX_NAMES: &str = "alpha α beta β gamma γ delta δ epsilon ε zeta ζ eta η theta θ iota ι kappa κ lambda λ mu μ nu ν \
    xi ξ pi π rho ρ sigma σ tau τ phi φ chi χ psi ψ omega ω Gamma Γ Delta Δ Theta Θ Lambda Λ Pi Π Sigma Σ Phi Φ Psi Ψ \
    Omega Ω ell ℓ vdash ⊢ to → rightarrow → longrightarrow ⟶ leftarrow ← Rightarrow ⇒ Downarrow ⇓ downarrow ↓ \
    leadsto ⇝ mapsto ↦ langle ⟨ rangle ⟩ llbracket ⟦ rrbracket ⟧ in ∈ notin ∉ subseteq ⊆ cup ∪ cap ∩ emptyset ∅ \
    restriction ↾ le ≤ leq ≤ ge ≥ geq ≥ ne ≠ neq ≠ neg ¬ land ∧ wedge ∧ lor ∨ vee ∨ times × cdot · star ★ sim ∼ \
    parallel ∥ bot ⊥ top ⊤ forall ∀ exists ∃ oplus ⊕";

/// A text in plain characters, and the way back to the original.
#[derive(Debug)]
pub struct Cleaned {
    pub text: String,
    /// Pairs of a cleaned and an original offset, at each place where the distance between them changes.
    anchors: Vec<(usize, usize)>,
}

impl Cleaned {
    /// Cleans a program or a state. Every styled letter becomes the plain one.
    pub fn program(source: &str) -> Cleaned {
        Cleaned::new(source, false)
    }

    /// Cleans a definition. Script letters such as 𝒜 and ℓ stay, and TeX names become their symbols.
    pub fn definition(source: &str) -> Cleaned {
        Cleaned::new(source, true)
    }

    fn new(source: &str, definition: bool) -> Cleaned {
        let mut cleaned = Cleaned {
            text: String::with_capacity(source.len()),
            anchors: vec![(0, 0)],
        };
        let mut at = 0;
        while let Some(first) = source[at..].chars().next() {
            // Most of a text is plain already. The last of a stretch may have an accent after it.
            let is_plain =
                |byte: &u8| matches!(byte, b' ' | b'\n' | b'('..=b'6' | b'8'..=b'[' | b'a'..=b'}');
            let plain = source.as_bytes()[at..]
                .iter()
                .take_while(|byte| is_plain(byte))
                .count();
            if plain > 1 {
                cleaned.text.push_str(&source[at..at + plain - 1]);
                at += plain - 1;
                continue;
            }
            let before = cleaned.text.len();
            let taken = cleaned.take(first, &source[at..], definition);
            at += taken;
            if cleaned.text.len() - before != taken {
                cleaned.anchors.push((cleaned.text.len(), at));
            }
        }
        cleaned
    }

    /// Appends the plain form of the start of `rest`, and says how many bytes that was.
    fn take(&mut self, first: char, rest: &str, definition: bool) -> usize {
        let tail = &rest[first.len_utf8()..];
        if first == '7' && !definition && self.ends_with_key() {
            // A PDF draws ↦ as an arrow with a tail, and the tail is copied as a 7.
            if let Some(arrow) = ["→", "−→"].iter().find(|arrow| tail.starts_with(**arrow)) {
                self.text.push('↦');
                return 1 + arrow.len();
            }
        }
        // What stands between straight quotes is a string, and its characters are meant.
        if let Some(length) = string_length(rest).filter(|_| !definition) {
            self.text.push_str(&rest[..length]);
            return length;
        }
        if (first == ' ' || first.is_ascii_alphanumeric())
            && tail.as_bytes().first().is_none_or(u8::is_ascii)
        {
            self.text.push(first);
            return 1;
        }
        let plain = match first {
            '\r' if tail.starts_with('\n') => "",
            '\n' | '\r' | '\u{b}' | '\u{c}' | '\u{85}' | '\u{2028}' | '\u{2029}' => "\n",
            '\u{feff}'
            | '\u{ad}'
            | '\u{1a}'
            | '\u{200b}'..='\u{200f}'
            | '\u{2060}'..='\u{2064}' => "",
            '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fe00}'..='\u{fe0f}' => "",
            '−' | '₋' | '‐'..='―' => "-",
            '≔' => ":=",
            '∶' => ":",
            '′' | '’' | '‘' => "'",
            '″' => "''",
            '“' | '”' => "\"",
            '〈' | '\u{2329}' => "⟨",
            '〉' | '\u{232a}' => "⟩",
            '\t' => "\t",
            '`' | '~' if rest.starts_with("```") || rest.starts_with("~~~\n") => {
                return fence(rest);
            }
            '`' if !definition => " ",
            '\\' if definition => match tex_name(tail) {
                Some((name, symbol)) => {
                    self.text.push_str(symbol);
                    return 1 + name.len();
                }
                None => "\\",
            },
            _ if first.is_whitespace() => " ",
            // Arrows and mathematical brackets, of which rules are full, are plain already.
            '←'..='⇿' | '⊢' | '⟦'..='⟿' => &rest[..first.len_utf8()],
            _ => {
                let marks =
                    tail.find(|c: char| c.is_ascii() || !is_combining_mark(c) || c >= '\u{fe00}');
                let cluster = &rest[..first.len_utf8() + marks.unwrap_or(tail.len())];
                let is_greek =
                    matches!(first, 'Α'..='Ω' | 'α'..='ω') && cluster.len() == first.len_utf8();
                if cluster.is_ascii()
                    || is_greek
                    || is_superscript(first)
                    || (definition && is_script(first))
                {
                    self.text.push_str(cluster);
                } else {
                    self.text += &super::normalize::composed(cluster);
                }
                return cluster.len();
            }
        };
        self.text.push_str(plain);
        first.len_utf8()
    }

    /// Whether the text so far ends with the name that starts an entry of a map, and a space.
    fn ends_with_key(&self) -> bool {
        let Some(key) = self.text.strip_suffix(' ') else {
            return false;
        };
        let before =
            key.trim_end_matches(|letter: char| letter.is_alphanumeric() || "_'".contains(letter));
        let starts = |before: &str| before.is_empty() || before.ends_with(['{', '[', ',', '\n']);
        key[before.len()..].starts_with(char::is_alphabetic) && starts(before.trim_end_matches(' '))
    }

    /// The part of the original that a part of the cleaned text came from.
    pub fn original(&self, span: Span) -> Span {
        let back = |offset: usize| {
            let next = self.anchors.partition_point(|anchor| anchor.0 <= offset);
            let (cleaned, original) = self.anchors[next - 1];
            (original + offset - cleaned)
                .min(self.anchors.get(next).map_or(usize::MAX, |anchor| anchor.1))
        };
        Span::new(back(span.start), back(span.end))
    }
}

/// The length of a string that starts a text and ends on its line, unless it holds a hidden character.
fn string_length(text: &str) -> Option<usize> {
    let mut letters = text.strip_prefix('"')?.char_indices();
    let length = loop {
        match letters.next()? {
            (at, '"') => break at + 2,
            (_, '\\') => drop(letters.next()),
            (_, '\n') => return None,
            _ => {}
        }
    };
    (super::printable(&text[..length]) == text[..length]).then_some(length)
}

/// The length of a Markdown fence, with its language tag when that is all that its line holds.
fn fence(rest: &str) -> usize {
    let tagged = rest.trim_start_matches(['`', '~']);
    let line = tagged.split(['\n', '\r']).next().unwrap_or_default();
    let tag = line
        .trim()
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "-+_".contains(c));
    rest.len() - tagged.len() + if tag { line.len() } else { 0 }
}

fn tex_name(text: &str) -> Option<(&str, &'static str)> {
    let name = &text[..text
        .find(|c: char| !c.is_ascii_alphabetic())
        .unwrap_or(text.len())];
    let mut table = TEX_NAMES.split_whitespace();
    table.find(|entry| *entry == name)?;
    Some((name, table.next()?))
}

/// Normalising x² would silently make it the name x2.
fn is_superscript(c: char) -> bool {
    matches!(c, '²' | '³' | '¹' | '\u{2070}'..='\u{207f}')
}

fn is_script(c: char) -> bool {
    matches!(c, '\u{2102}'..='\u{2134}' | '\u{1d49c}'..='\u{1d59f}') && c != 'ℎ'
}
