//! Which symbols of a line are operators. LaTeX and Typst put the space around those themselves, so the source has
//! to ask only for the spaces between words.

use crate::syntax::{Class, Token};

pub(super) const RELATIONS: &str = "=<>:⊢⊨⊣⊬⊩→⟶←⟵⇒⟹⇐⇔⇓↓⇑↑↔⇝↝↪↦⟼↠⇀↛⊸∈∉⊆⊂⊑⊃⊇⊒↾≤≥≠≡≈∼~∥∣≃≅≜≺≻⪯≪≫";
pub(super) const BINARY: &str = "+-−*∪∩∧∨×÷·⋅★⋆∗∘⊕⊗⊔⊓⊎∖±•∙▷◁⋄⊙†✗";
/// Operators of programs, which mathematics sets as it does letters.
const OTHERS: &str = "|@^&/%\\#$!.;";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Operand,
    /// An operator between spaces.
    Infix,
    /// An operator that is to have no space of its own, as in `¬b` or `op ::= + | ≥`.
    Tight,
    /// The star after an arrow, which is set raised.
    Star,
    /// A space that an operator or a comma brings with it.
    Implied,
    Space,
}

fn is_operator(token: &Token) -> bool {
    let operates = |c: char| {
        [RELATIONS, BINARY, OTHERS]
            .iter()
            .any(|all| all.contains(c))
    };
    token.class == Class::Symbol
        && token.text.chars().all(operates)
        && !["", "!", ".", ";"].contains(&&*token.text)
}

fn is_star(tokens: &[Token], at: usize) -> bool {
    let arrow = |token: &Token| token.text.ends_with(|c| matches!(c, '←'..='⇿' | '⟵'..='⟿'));
    tokens.get(at).is_some_and(|token| token.text == "*") && tokens[..at].last().is_some_and(arrow)
}

pub(super) fn roles(tokens: &[Token]) -> Vec<Role> {
    let apart = |at: usize| tokens.get(at).is_none_or(Token::is_space);
    let (mut roles, mut last) = (Vec::new(), Role::Operand);
    for (at, token) in tokens.iter().enumerate() {
        let spaced = apart(at.wrapping_sub(1)) && (apart(at + 1) || is_star(tokens, at + 1));
        let role = match () {
            _ if token.is_space() => Role::Space,
            _ if is_star(tokens, at) => Role::Star,
            _ if !is_operator(token) => Role::Operand,
            _ if spaced && last != Role::Infix => Role::Infix,
            _ => Role::Tight,
        };
        if !matches!(role, Role::Space | Role::Star) {
            last = role;
        }
        roles.push(role);
    }
    for at in 1..tokens.len() {
        let implied = matches!(roles[at - 1], Role::Infix | Role::Star)
            || roles.get(at + 1) == Some(&Role::Infix)
            || [",", ";"].contains(&&*tokens[at - 1].text);
        if tokens[at].text == " " && implied {
            roles[at] = Role::Implied;
        }
    }
    roles
}

/// The tokens with each space around a symbol as a token of its own. The signs of `x:int` and `x=1` get spaces too.
pub(super) fn spaced(tokens: &[Token]) -> Vec<Token> {
    let mut all: Vec<Token> = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let text = token.text.trim_matches(' ');
        if token.class != Class::Symbol || text.is_empty() {
            all.push(token.clone());
            continue;
        }
        let touches = |at: usize| tokens.get(at).is_some_and(|next| !next.is_space());
        let relates = [":", "=", "↦", "⊢"].contains(&text);
        let part = |text: &str, class| Token {
            mark: token.mark,
            ..Token::new(text, class)
        };
        let space = |wanted: bool| wanted.then(|| part(" ", Class::Space));
        let (before, after) = (touches(at.wrapping_sub(1)), touches(at + 1));
        all.extend(space(before && (relates || token.text.starts_with(' '))));
        all.push(part(text, Class::Symbol));
        all.extend(space(after && (relates || token.text.ends_with(' '))));
    }
    all
}
