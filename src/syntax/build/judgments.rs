//! The forms of judgments, transitions and functions.

use super::*;
use crate::definition::{Annotated, Associativity};

impl Builder<'_> {
    /// Functions come first, then the judgments of each semantics, all in the order of their declarations.
    pub(super) fn add_judgments(&mut self) -> Built {
        for function in &self.definition.functions {
            self.add_function(&function.signature)?;
            self.add_polymorphism(function)?;
            self.read_refusal(&function.signature)?;
            self.check_size()?;
        }
        for declaration in self
            .definition
            .semantics
            .iter()
            .flat_map(|semantics| &semantics.judgments)
        {
            if declaration.transition {
                self.add_transition(&declaration.form)
            } else {
                self.add_relation(&declaration.form)
            }?;
            self.check_size()?;
        }
        if self.grammar.has_unknowns() {
            self.add_moment_test("_ ␣ is ␣ given", Intrinsic::Given);
            self.add_moment_test("_ ␣ is ␣ shaped", Intrinsic::Shaped);
        }
        Ok(())
    }

    /// A condition on how much of a term is known when it is tried.
    fn add_moment_test(&mut self, notation: &str, test: Intrinsic) {
        let items = self.notation(notation, &[ANY]);
        let id = self.constructor(
            Role::Builtin(Builtin::Entry),
            vec![NUMBER, ANY],
            self.supersets(TRUTH),
        );
        let parts = vec![Template::Constant(test.number()), Template::Operand(0)];
        self.production(items, Template::Node(id, parts), Modes::RULE);
        self.print_by_last();
    }

    pub(super) fn next_judgment(&self) -> JudgmentId {
        JudgmentId(self.grammar.judgments.len() as u16)
    }

    /// Adds one form of the next judgment. `result` is the part of `items` that a reader works out.
    fn add_form(
        &mut self,
        form: usize,
        items: &[Item],
        is_output: Vec<bool>,
        result: &[Item],
        sort: SortId,
    ) -> Form {
        let role = Role::Form {
            judgment: self.next_judgment(),
            form: form as u8,
            star: false,
        };
        let constructor = self
            .written(role, items.to_vec(), Sorts::only(sort), Modes::RULE)
            .0;
        let outputs = operand_sorts(items)
            .into_iter()
            .zip(&is_output)
            .filter(|(_, output)| **output)
            .map(|(sort, _)| sort)
            .collect();
        let shown = if result.is_empty() {
            self.notation("holds", &[])
        } else {
            result.to_vec()
        };
        let typed = if result.is_empty() {
            Modes::NONE
        } else {
            Modes::VALUE
        };
        let id = self
            .written(Role::Fragment, shown, Sorts::default(), typed)
            .0;
        if let [open, inner @ .., close] = result
            && inner.len() > 1
            && open.sort().or(close.sort()).is_none()
        {
            self.production(inner.to_vec(), in_order(id, inner), Modes::VALUE)
                .preference = Preference::Fixed(20);
        }
        Form {
            constructor,
            star: None,
            result: id,
            is_output,
            outputs,
            error: false,
        }
    }

    fn add_function(&mut self, signature: &Annotated) -> Built {
        signature.allow(&[
            "generalises",
            "instantiates",
            "introduces",
            "fresh",
            "outside",
            "with",
        ])?;
        let items = self.items(&signature.phrase)?;
        let sort = match &items[..] {
            [call @ .., equals, result]
                if equals.text == "=" && call.iter().any(|item| item.sort().is_none()) =>
            {
                result.sort()
            }
            _ => None,
        };
        let sort = sort.ok_or_else(|| {
            signature
                .phrase
                .error("a function is declared like `function size(e) = n`")
        })?;
        let (id, call) = (self.next_judgment(), self.grammar.productions.len());
        self.add_signature(&items, sort);
        if signature.has("postfix") {
            self.grammar.productions[call].level = Some((builtins::POSTFIX, Associativity::Left));
        }
        let is_name = |sort: &SortId| self.grammar.sort(*sort).kind == SortKind::Name;
        let renames = is_name(&sort) && operand_sorts(&items).first().is_some_and(is_name);
        if signature.has("fresh") && !(renames && operand_sorts(&items).len() > 1) {
            return Err(signature
                .phrase
                .error("this is declared like `function fresh(x, e) = x'  @fresh`"));
        }
        if signature.has("fresh") || signature.has("postfix") {
            self.grammar.set_purpose(id, Purpose::BuiltIn);
        }
        Ok(())
    }

    /// Adds the function whose equations have these items, of which the last two are `=` and the result.
    pub(super) fn add_signature(&mut self, items: &[Item], sort: SortId) {
        let call = &items[..items.len() - 2];
        let mut sorts = self.supersets(sort);
        if self.grammar.includes(SET, sort) {
            sorts |= self.sets();
        }
        let inputs = operand_sorts(call);
        let pending = Some(
            self.written(
                Role::Call(self.next_judgment()),
                call.to_vec(),
                sorts,
                Modes::RULE,
            )
            .0,
        );
        let is_output = (0..=inputs.len()).map(|at| at == inputs.len()).collect();
        let form = self.add_form(0, items, is_output, &items[items.len() - 1..], EQUATION);
        let judgment = Judgment {
            kind: JudgmentKind::Function,
            inputs,
            labels: 0,
            forms: vec![form],
            pending,
            arrow: String::new(),
        };
        self.grammar.judgments.push(judgment);
    }

    fn add_relation(&mut self, source: &Annotated) -> Built {
        source.allow(&["output", "unknowns", "adds", "folded"])?;
        if source.has("folded") {
            self.grammar.traits.folded.push(self.next_judgment());
        }
        if source.has("unknowns") {
            self.grammar.unknowns.push(self.next_judgment());
        }
        let items = self.form_items(&source.phrase)?;
        let names = operand_names(&items);
        if names.len() == items.len() {
            return Err(source
                .phrase
                .error("a judgment needs a symbol or a word of its own, like `Γ ⊢ e : T`"));
        }
        let mut is_output = vec![false; names.len()];
        for (list, name) in source
            .all("output")
            .flat_map(|list| list.text.split(',').map(move |name| (list, name.trim())))
        {
            let missing = || list.error(format!("`{name}` is not an operand of this judgment"));
            is_output[names
                .iter()
                .rposition(|operand| *operand == name)
                .ok_or_else(missing)?] = true;
        }
        let positions = (0..items.len()).filter(|at| items[*at].sort().is_some());
        let outputs: Vec<usize> = positions
            .zip(&is_output)
            .filter(|(_, output)| **output)
            .map(|(at, _)| at)
            .collect();
        let mut result: Vec<Item> = Vec::new();
        if let (Some(&first), Some(&last)) = (outputs.first(), outputs.last()) {
            let bracketed = first > 0
                && ["⟨", "("].contains(&items[first - 1].text.as_str())
                && last + 2 == items.len();
            let kept = |at: &usize| items[*at].sort().is_none() || outputs.contains(at);
            result.extend(
                (first - usize::from(bracketed)..=last + usize::from(bracketed))
                    .filter(kept)
                    .map(|at| items[at].clone()),
            );
        }
        let inputs = operand_sorts(&items)
            .into_iter()
            .zip(&is_output)
            .filter(|(_, output)| !**output)
            .map(|(sort, _)| sort)
            .collect();
        let form = self.add_form(0, &items, is_output, &result, JUDGMENT);
        let judgment = Judgment {
            kind: JudgmentKind::Relation,
            inputs,
            labels: 0,
            forms: vec![form],
            pending: None,
            arrow: String::new(),
        };
        self.grammar.judgments.push(judgment);
        Ok(())
    }

    fn add_transition(&mut self, source: &Annotated) -> Built {
        source.allow(&["or", "error", "adds"])?;
        let items = self.form_items(&source.phrase)?;
        let (start, arrow, target) = split_transition(&items).ok_or_else(|| {
            source.phrase.error(
                "a transition has a configuration of one shape on both sides of its arrow, like `⟨e, s⟩ ⟶ ⟨e', s'⟩`",
            )
        })?;
        let (inputs, labels) = (
            operand_sorts(&items[..arrow]),
            operand_sorts(&items[arrow..target]).len(),
        );
        let mut star = items[..arrow].to_vec();
        star.push(Item {
            spaced: true,
            ..items[target - 1].clone()
        });
        star.extend(self.notation("*", &[]));
        let mut endings = vec![(items[target..].to_vec(), false)];
        let others = source
            .annotations
            .iter()
            .filter(|(key, _)| key.text != "adds");
        for (key, ending) in others.take(limits::SYMBOLS) {
            endings.push((self.form_items(ending)?, key.text == "error"));
        }
        let mut forms = Vec::new();
        for (index, (mut ending, error)) in endings.into_iter().enumerate() {
            ending[0].spaced = true;
            let whole = [&items[..target], &ending].concat();
            let is_output = (0..operand_sorts(&whole).len())
                .map(|at| at >= inputs.len())
                .collect();
            let form = self.add_form(index, &whole, is_output, &ending, JUDGMENT);
            let role = Role::Form {
                judgment: self.next_judgment(),
                form: index as u8,
                star: true,
            };
            let star = self
                .written(
                    role,
                    [&star[..], &ending].concat(),
                    Sorts::only(JUDGMENT),
                    Modes::RULE,
                )
                .0;
            forms.push(Form {
                star: Some(star),
                error,
                ..form
            });
        }
        // `instance` counts on these two being neighbours.
        let unknown = self.notation("␣ ?", &[]);
        let role = Role::Form {
            judgment: self.next_judgment(),
            form: 0,
            star: false,
        };
        let pending = self
            .written(
                role,
                [&items[..target], &unknown].concat(),
                Sorts::default(),
                Modes::NONE,
            )
            .0;
        self.written(
            role,
            [star, unknown].concat(),
            Sorts::default(),
            Modes::NONE,
        );
        let kind = JudgmentKind::Transition {
            context: operand_sorts(&items[..start]).len(),
        };
        let arrow = items[target - 1].text.clone();
        self.grammar.judgments.push(Judgment {
            kind,
            inputs,
            labels,
            forms,
            pending: Some(pending),
            arrow,
        });
        Ok(())
    }
}

/// Where the first configuration, the arrow and the second configuration start.
fn split_transition(items: &[Item]) -> Option<(usize, usize, usize)> {
    (1..items.len())
        .filter(|target| items[target - 1].sort().is_none())
        .find_map(|target| {
            let second = &items[target..];
            let fits = |start: &usize| {
                same_shape(
                    &items[*start..start + second.len()],
                    second,
                    |own, other| own == other,
                )
            };
            // A label may be of the configuration's sort, but it has another letter.
            let lettered = |start: &usize| {
                items[*start..]
                    .iter()
                    .zip(second)
                    .all(|(before, after)| before.text.chars().next() == after.text.chars().next())
            };
            let starts = (0..target.checked_sub(second.len())?).filter(fits);
            let start = starts
                .max_by_key(lettered)
                .filter(|_| !operand_sorts(second).is_empty())?;
            Some((start, start + second.len(), target))
        })
}
