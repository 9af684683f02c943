//! The functions that are marked `@generalises`, `@instantiates` and `@introduces`.

use super::*;
use crate::definition::FunctionDeclaration;

impl Builder<'_> {
    /// Reads the annotations of the function that was added last.
    pub(super) fn add_polymorphism(&mut self, function: &FunctionDeclaration) -> Built {
        let (source, grammar) = (&function.signature, &self.grammar);
        let generalises = source.has("generalises");
        if !generalises && !source.has("instantiates") && !source.has("introduces") {
            return Ok(());
        }
        if let Some(equation) = function.equations.first() {
            return Err(equation
                .conclusion
                .phrase
                .error("this function is built in, and takes no equations"));
        }
        let id = JudgmentId(grammar.judgments.len() as u16 - 1);
        let signature = grammar.judgment(id);
        let result = signature.forms[0].outputs[0];
        let entries = |sort: SortId| match &grammar.sort(sort).kind {
            SortKind::Collection(map) => map.value,
            _ => None,
        };
        if let Some(names) = source.get("introduces") {
            entries(result).ok_or_else(|| {
                names.error("this function gives a map, like `function new(e) = Γ  @introduces α`")
            })?;
            let introduces = Polymorphism::Introduces(self.sort_named(names)?);
            self.grammar.schemes.push((id, introduces));
            return Ok(());
        }
        let (schemes, types) = match (
            &signature.inputs[..],
            generalises,
            source.has("instantiates"),
        ) {
            (&[.., types], true, false) => (
                entries(result).unwrap_or(result),
                entries(types).unwrap_or(types),
            ),
            (&[schemes], false, _) => (schemes, result),
            _ => {
                return Err(source.phrase.error(
                    "these are declared like `function gen(Γ, T) = σ  @generalises` and `function inst(σ) = T  @instantiates`",
                ));
            }
        };
        let quantifies = |alternative: &Alternative| {
            let Makes::Constructor(id) = alternative.makes else {
                return None;
            };
            let constructor = grammar.constructor(id);
            let fits = matches!(constructor.operands[..], [variable, body]
                if grammar.includes(types, variable) && grammar.includes(body, schemes));
            (fits && constructor.binders == [(0, 1)] && grammar.includes(schemes, types))
                .then_some(id)
        };
        let [scheme, plain] = [schemes, types].map(|sort| grammar.sort(sort).stems[0].as_str());
        let quantifier = grammar.sort(schemes).alternatives.iter().find_map(quantifies).ok_or_else(|| {
            source.phrase.error(format!(
                "a scheme is a type under any number of quantifiers, like `{scheme} ::= {plain} | ∀α. {scheme}  @binds α in {scheme}`, \
                 where `α ::= <name>` is an alternative of `{plain}`"
            ))
        })?;
        let polymorphism = if generalises {
            Polymorphism::Generalises
        } else {
            Polymorphism::Instantiates
        };
        self.grammar.schemes.push((id, polymorphism(quantifier)));
        Ok(())
    }
}
