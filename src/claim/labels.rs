//! What people write beside a bar or an arrow: the name of a rule, and side conditions.

use crate::language::{Language, RuleId};
use crate::syntax::spelling::canonical;
use crate::text::excerpt::{has_relation, inside, leading_group, unbracketed};
use crate::text::{Excerpt, Span};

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
    let exactly = |id: &RuleId| language.rule(*id).name == name;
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
        let is_rule = |name: &str| name.len() < 80 && !rules_named(language, name).is_empty();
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

/// The name of a rule that stands on a line of a chain.
pub(super) struct Annotation {
    /// Where it was, in the text that it was taken out of.
    pub at: usize,
    pub leads: bool,
    pub rules: Vec<RuleId>,
}

/// A chain's text with the rules' names blanked out that its lines begin or end with, and those names.
pub(super) fn annotated(language: &Language, text: &Excerpt) -> (Excerpt, Vec<Annotation>) {
    let (mut plain, mut annotations) = (Excerpt::default(), Vec::new());
    for line in text.split_inclusive('\n') {
        let mut rest = line.trim_start();
        let leading = leading_group(rest)
            .filter(|length| *length < 80 && rest[*length..].starts_with([' ', '\t']));
        if let Some(length) =
            leading.filter(|length| has_relation(&rest[*length..]) && plain.trim().is_empty())
        {
            let rules = rules_named(language, inside(&rest[..length]));
            if !rules.is_empty()
                && rest[length..]
                    .trim_start()
                    .starts_with(|next: char| next.is_alphanumeric() || "⟨<([{⊢|∅".contains(next))
            {
                annotations.push(Annotation {
                    at: plain.len(),
                    leads: true,
                    rules,
                });
                rest = &rest[length..];
            }
        }
        let trailing = trailing_annotation(language, rest.trim_end());
        plain.append(&text.part(&rest[..trailing.as_ref().map_or(rest.len(), |(at, _)| *at)]));
        if let Some((_, rules)) = trailing {
            annotations.push(Annotation {
                at: plain.len(),
                leads: false,
                rules,
            });
            plain.push("\n", plain.place(Span::new(plain.len(), plain.len())));
        }
    }
    (plain, annotations)
}

/// Where `(op1)`, `by op1` or `(via op1)` starts at the end of a line, and the rules that it names.
fn trailing_annotation(language: &Language, line: &str) -> Option<(usize, Vec<RuleId>)> {
    let near_end = |(at, blank): &(usize, char)| blank.is_whitespace() && line.len() - at < 80;
    unbracketed(line).filter(near_end).find_map(|(at, _)| {
        let (before, rest) = (line[..at].trim_end(), line[at..].trim_start());
        let bracketed = leading_group(rest) == Some(rest.len()) && !rest.starts_with('⟦');
        let inner = if bracketed { inside(rest) } else { rest };
        let reason = ["by rule ", "by ", "via "]
            .iter()
            .find_map(|word| inner.strip_prefix(word));
        let gap = &line[before.len()..line.len() - rest.len()];
        let apart = gap.len() > 1 || gap == "\t" || before.ends_with(['⟩', '>']);
        let rules = rules_named(language, reason.unwrap_or(inner));
        let is_annotation = match reason {
            Some(reason) => !has_relation(reason) && (apart || !rules.is_empty()),
            None => {
                bracketed
                    && apart
                    && !rules.is_empty()
                    && !before.ends_with(['→', '⟶', '⇒', '⇓'])
                    && !before.ends_with("->")
            }
        };
        (is_annotation && !before.is_empty()).then_some((at, rules))
    })
}
