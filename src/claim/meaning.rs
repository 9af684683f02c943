//! A semantic function such as `𝒮⟦S⟧(s)`, which every language has without declaring it.

use super::chain::Link;
use super::prose::leading_word;
use super::reader::{Reader, Refusal};
use super::stated::Stated;
use crate::engine::Problem;
use crate::syntax::pasted::{self, Arrow};
use crate::term::{SortId, Term};
use crate::text::Excerpt;
use crate::text::excerpt::{inside, leading_group, split_unbracketed};

impl Reader {
    /// `𝒮⟦S⟧(s)`, for a letter that is no function of the language: what a program comes to from a state. An index
    /// picks the semantics that starts with it.
    pub(super) async fn meaning(&self, text: &Excerpt) -> Option<Result<Link, Refusal>> {
        let (grammar, whole) = (self.grammar(), text.trim());
        let name = leading_word(whole);
        let (letter, index) = name
            .split_once('_')
            .unwrap_or_else(|| name.split_at(name.ceil_char_boundary(1)));
        let rest = whole[name.len()..].trim_start();
        let length = leading_group(rest).filter(|_| rest.starts_with(['⟦', '[']))?;
        if letter.chars().count() != 1
            || !letter.starts_with(char::is_uppercase)
            || grammar.is_function(name)
        {
            return None;
        }

        let (mut program, rest) = rest.split_at(length);
        while leading_group(program) == Some(program.len()) && program.starts_with(['⟦', '[']) {
            program = inside(program);
        }
        let sides = split_unbracketed(rest, |equals| equals == '=');
        let result = rest
            .get(sides[0].len() + 1..)
            .filter(|result| !result.trim().trim_matches('?').is_empty());
        let starts = |(own, _): &&(usize, _)| self.language().semantics[*own].id.starts_with(index);
        let usable = self
            .semantics
            .iter()
            .filter(|(_, used)| self.among.contains(&used[0]));
        let semantics = usable.clone().find(starts).unwrap_or(&self.semantics[0]).0;
        let [program, state] = [program, sides[0]].map(|part| text.part(part));
        Some(
            self.meaning_of(
                semantics,
                &program,
                &state,
                result.map(|result| text.part(result)),
            )
            .await,
        )
    }

    async fn meaning_of(
        &self,
        semantics: usize,
        text: &Excerpt,
        state: &Excerpt,
        result: Option<Excerpt>,
    ) -> Result<Link, Refusal> {
        let (grammar, entries) = (
            self.grammar(),
            &self.language().semantics[semantics].entries,
        );
        let sorts: Vec<SortId> = entries.iter().map(|entry| entry.program).collect();
        let program = self.phrases(text, &sorts).await?.remove(0);
        let sorts: Vec<SortId> = entries.iter().filter_map(|entry| entry.state).collect();
        let state = match state.trim() {
            "" => None,
            _ => Some(self.phrases(state, &sorts).await?.remove(0)),
        };
        let unposed = || text.error("the conditions of no `run` line hold for this program");
        let Problem { goal, .. } = self
            .run_of(semantics, &program, state)
            .await?
            .ok_or_else(unposed)?;
        let judgment = grammar.judgment(goal.judgment);
        let asked = Stated {
            judgment: goal.judgment,
            star: judgment.is_transition(),
            inputs: goal.inputs,
            form: 0,
            outputs: vec![pasted::hole(); judgment.forms[0].outputs.len() - judgment.labels],
        };
        let mut readings = vec![asked.clone()];
        if let Some(text) = &result {
            let results = self.pasted(text).await?.results(goal.judgment).await;
            let results = self.worked_out(&results.map_err(|error| text.locate(error))?);
            let stated = |result: Term| {
                let form = judgment
                    .forms
                    .iter()
                    .position(|form| Some(form.result) == result.constructor())?;
                Some(Stated {
                    form: form as u8,
                    outputs: result.operands().to_vec(),
                    ..asked.clone()
                })
            };
            readings = results
                .map_err(|why| text.error(why))?
                .into_iter()
                .filter_map(stated)
                .collect();
        }
        Ok(Link {
            arrow: if asked.star { Arrow::Any } else { Arrow::One },
            readings,
            span: result.as_ref().unwrap_or(text).span(),
            named: Vec::new(),
            conditions: Vec::new(),
        })
    }
}
