//! What people write beside a bar or an arrow: the name of a rule, and side conditions.

use crate::language::{Language, RuleId};
use crate::syntax::spelling::canonical;
use crate::text::excerpt::{has_relation, inside, leading_group, unbracketed};
use crate::text::{Excerpt, Span};

/// The length past which a text is not taken for a rule's name.
const NAME_BYTES: usize = 80;
/// Places on one line at which a side condition is looked for.
const WORDS: usize = 20;

/// A rule's name without what varies between hands: case, spaces, brackets and the spelling of its symbols.
fn essence(name: &str, keeps_hyphens: bool) -> String {
    let name = name.to_lowercase().replace(">=", "≥").replace("<=", "≤");
    let kept = |letter: &char| {
        !letter.is_whitespace()
            && !"()[]{}_.†✗".contains(*letter)
            && (keeps_hyphens || *letter != '-')
    };
    let plain = |letter: char| canonical(letter.encode_utf8(&mut [0; 4])).to_string();
    name.chars().filter(kept).map(plain).collect()
}

/// The rules that go by a name.
pub(super) fn rules_named(language: &Language, name: &str) -> Vec<RuleId> {
    let named = |keeps_hyphens: bool| -> Vec<RuleId> {
        let wanted = essence(name, keeps_hyphens);
        let is_it = |id: &RuleId| {
            !wanted.is_empty() && essence(&language.rule(*id).name, keeps_hyphens) == wanted
        };
        language.rule_ids().filter(is_it).collect()
    };
    let exactly = |id: &RuleId| !name.is_empty() && language.rule(*id).name == name;
    let mut rules: Vec<RuleId> = language.rule_ids().filter(exactly).collect();
    for keeps_hyphens in [true, false] {
        if rules.is_empty() {
            rules = named(keeps_hyphens);
        }
    }
    rules
}

/// What stands beside one bar.
#[derive(Default)]
pub(super) struct Label {
    pub rule: Option<Excerpt>,
    pub conditions: Vec<Excerpt>,
    /// The number in "3 steps".
    pub steps: Option<u64>,
}

impl Label {
    pub fn add(&mut self, language: &Language, text: &Excerpt) {
        let whole = text.trim();
        if let Some((count, "step" | "steps")) = whole.split_once(' ') {
            self.steps = count.replace(',', "").parse().ok();
            return;
        }
        let condition = |rest: &str| {
            rest.is_empty()
                || ["if", "where", ","]
                    .iter()
                    .any(|word| rest.starts_with(word))
        };
        let relates = |text: &str| text.contains(['=', '∈', '∉', '≠', '⊆', '<', '>', '≤', '≥']);
        let is_rule =
            |name: &str| name.len() < NAME_BYTES && !rules_named(language, name).is_empty();
        let length = match leading_group(whole) {
            Some(length) if is_rule(inside(&whole[..length])) => length,
            Some(length)
                if !relates(&whole[..length]) && condition(whole[length..].trim_start()) =>
            {
                length
            }
            _ if is_rule(whole) => whole.len(),
            _ if whole.starts_with("if ") => 0,
            _ => match whole.find(" if ").or(whole.find("\nif ")) {
                Some(length) => length,
                None if relates(whole) => 0,
                None => whole.len(),
            },
        };
        let (name, rest) = whole.split_at(length);
        let name = if leading_group(name) == Some(name.len()) {
            inside(name)
        } else {
            name
        };
        if !name.trim().is_empty() {
            self.rule = Some(text.part(name.trim()));
        }
        let rest = rest.trim_start_matches([',', ' ', '\t', '\n']);
        let rest = ["if ", "where "]
            .iter()
            .find_map(|word| rest.strip_prefix(word))
            .unwrap_or(rest);
        if !rest.trim().is_empty() {
            self.conditions.push(text.part(rest.trim()));
        }
    }
}

/// What stands on a line of a chain beside its judgment.
pub(super) struct Annotation {
    /// Where it was, in the text that it was taken out of.
    pub at: usize,
    /// The rules of the name that it gives.
    pub rules: Vec<RuleId>,
    pub condition: Option<Excerpt>,
}

/// A chain's text without the rules' names and the side conditions that its lines begin or end with, and those.
pub(super) fn annotated(language: &Language, text: &Excerpt) -> (Excerpt, Vec<Annotation>) {
    let (mut plain, mut annotations) = (Excerpt::default(), Vec::new());
    let mut whole = text
        .trim_start()
        .trim_start_matches(['•', '■', '▶', '▷'])
        .trim_start();
    if let Some((length, rules)) = leading_name(language, whole) {
        annotations.push(Annotation {
            at: 0,
            rules,
            condition: None,
        });
        whole = &whole[length..];
    }
    let mut relates = false;
    for line in whole.split_inclusive('\n') {
        let (mut kept, first) = (line.trim_end(), annotations.len());
        relates |= has_relation(line);
        if let Some((end, condition)) = trailing_condition(kept).filter(|_| relates) {
            let condition = Some(text.part(condition));
            annotations.push(Annotation {
                at: 0,
                rules: Vec::new(),
                condition,
            });
            kept = kept[..end].trim_end();
        }
        if let Some((end, rules)) = trailing_name(language, kept) {
            annotations.push(Annotation {
                at: 0,
                rules,
                condition: None,
            });
            kept = &kept[..end];
        }
        plain.append(&text.part(kept));
        annotations[first..]
            .iter_mut()
            .for_each(|annotation| annotation.at = plain.len());
        plain.push("\n", plain.place(Span::new(plain.len(), plain.len())));
    }
    (plain, annotations)
}

/// The length of a `(op1)` at the start of a judgment, and the rules that it names.
fn leading_name(language: &Language, text: &str) -> Option<(usize, Vec<RuleId>)> {
    let length = leading_group(text).filter(|length| *length < NAME_BYTES)?;
    let rest = text[length..]
        .strip_prefix(char::is_whitespace)?
        .trim_start();
    let starts_phrase =
        rest.starts_with(|next: char| next.is_alphanumeric() || "⟨<([{⊢|∅".contains(next));
    let rules = rules_named(language, inside(&text[..length]));
    (starts_phrase && has_relation(rest) && !rules.is_empty()).then_some((length, rules))
}

/// Where each word of a line starts, but the first and one after an arrow; and whether it stands apart, after a wide
/// space or a configuration.
fn words_apart(line: &str) -> impl Iterator<Item = (usize, bool)> {
    unbracketed(line).filter_map(|(at, first)| {
        let before = line[..at]
            .strip_suffix(char::is_whitespace)
            .filter(|_| !first.is_whitespace())?;
        let wide = line[..at].ends_with('\t') || before.ends_with(char::is_whitespace);
        let before = before.trim_end();
        let after_arrow = before.ends_with(['→', '⟶', '⇒', '⇓', '*']) || before.ends_with("->");
        (!before.is_empty() && !after_arrow).then_some((at, wide || before.ends_with('⟩')))
    })
}

/// Where `if n = 2 + 3` starts at the end of a line, and its condition.
fn trailing_condition(line: &str) -> Option<(usize, &str)> {
    let may_start =
        |(at, apart): &(usize, bool)| *apart || line[..*at].trim_end().ends_with([')', ']', '}']);
    words_apart(line)
        .filter(may_start)
        .take(WORDS)
        .find_map(|(at, _)| {
            let condition = line[at..]
                .strip_prefix("if")
                .filter(|rest| rest.starts_with(char::is_whitespace))?;
            let is_phrase = condition.split_whitespace().any(|word| word == "then");
            (has_relation(&line[..at]) && !has_relation(condition) && !is_phrase)
                .then_some((at, condition.trim()))
        })
}

/// Where `(op1)`, `by op1` or `(via op1)` starts at the end of a line, and the rules that it names.
fn trailing_name(language: &Language, line: &str) -> Option<(usize, Vec<RuleId>)> {
    words_apart(line)
        .filter(|(at, _)| line.len() - at < NAME_BYTES)
        .find_map(|(at, apart)| {
            let rest = &line[at..];
            let bracketed = leading_group(rest) == Some(rest.len()) && rest.starts_with(['(', '[']);
            let inner = if bracketed { inside(rest) } else { rest };
            let reason = ["by rule ", "by ", "via "]
                .iter()
                .find_map(|word| inner.strip_prefix(word));
            let name = reason
                .or((bracketed && apart).then_some(inner))
                .filter(|name| !has_relation(name))?;
            let rules = rules_named(language, name);
            (!rules.is_empty() || (reason.is_some() && apart)).then_some((at, rules))
        })
}

/// A PDF's ⟨ and ⟩ are copied as h and i. This is the text with those put back, if it seems to have them.
pub(super) fn with_angles(text: &Excerpt) -> Option<Excerpt> {
    let is_arrow = |word: &str| word.contains(['→', '⇒']) && !word.contains(char::is_alphabetic);
    let words: Vec<&str> = text.split_whitespace().collect();
    let (mut mended, mut angles) = (Excerpt::default(), 0);
    for (at, word) in words.iter().enumerate() {
        let opens = word.starts_with('h') && (at == 0 || is_arrow(words[at - 1]));
        let closes = word.ends_with('i')
            && words.get(at + 1).is_none_or(|next| is_arrow(next))
            && angles + i32::from(opens) > 0;
        let (whole, inner) = (
            text.part(word),
            usize::from(opens)..word.len() - usize::from(closes),
        );
        mended.push(if opens { " ⟨" } else { " " }, whole.span());
        mended.append(&whole.slice(inner));
        mended.push(if closes { "⟩" } else { "" }, whole.span());
        angles += i32::from(opens) - i32::from(closes);
    }
    (angles == 0 && words.first()?.starts_with('h') && mended.contains('⟩')).then_some(mended)
}
