//! From a definition's declarations to its grammar.

mod brackets;
mod builtins;
mod collections;
mod contexts;
mod dots;
mod entries;
mod items;
mod judgments;
mod omissions;
mod pasted;
mod precedence;
mod productions;
mod schemes;
mod sequences;
mod shorthands;
mod sorts;
mod traits;
mod usage;

use super::grammar::*;
use crate::definition::{Definition, Text};
use crate::limits;
use crate::term::{ConstructorId, SortId, Sorts};
use crate::text::Diagnostic;

type Built<T = ()> = Result<T, Diagnostic>;

struct Builder<'a> {
    definition: &'a Definition,
    grammar: Grammar,
    /// The sort of each of the definition's sort declarations.
    declared: Vec<SortId>,
    /// The alternatives of the sorts that sequences stand for.
    cells: Vec<sorts::Declared>,
    /// The productions that the precedence ladder may name, each with its other spellings.
    ranked: Vec<(usize, Vec<usize>)>,
}

impl Grammar {
    /// Builds the grammar of a flattened definition.
    pub fn new(definition: &Definition) -> Result<Grammar, Diagnostic> {
        let grammar = Grammar {
            title: definition.title.clone(),
            ..Grammar::default()
        };
        let mut builder = Builder {
            definition,
            grammar,
            declared: Vec::new(),
            cells: Vec::new(),
            ranked: Vec::new(),
        };
        builder.declare_sorts()?;
        let alternatives = builder.read_alternatives()?;
        builder.infer_subsorts(&alternatives)?;
        builder.set_lists_apart();
        builder.set_chains_apart();
        builder.add_syntax(&alternatives)?;
        builder.find_empty();
        builder.add_distinct(&alternatives)?;
        builder.read_comments()?;
        builder.read_usage(&alternatives)?;
        builder.add_brackets()?;
        builder.add_builtins();
        builder.add_collections()?;
        builder.add_entry_kinds()?;
        builder.add_substitutions()?;
        builder.add_judgments()?;
        builder.check_size()?;
        let ladder = builder.read_ladder()?;
        builder.apply_ladder(&ladder)?;
        builder.apply_traits()?;
        builder.add_contexts()?;
        builder.add_dots(&ladder);
        builder.add_omissions(0)?;
        let first = builder.grammar.productions.len();
        builder.add_shorthands(&ladder)?;
        builder.add_omissions(first)?;
        builder.add_named_terms()?;
        builder.add_readings()?;
        builder.add_defaults()?;
        builder.read_advice()?;
        builder.grammar.find_scoping(&[]);
        builder.add_pasted();
        Ok(builder.grammar)
    }
}

impl Builder<'_> {
    fn check_size(&self) -> Built {
        if self.grammar.productions.len() > limits::PRODUCTIONS {
            return Err(self.definition.id.error(format!(
                "this grammar has more than the limit of {} productions",
                limits::PRODUCTIONS
            )));
        }
        Ok(())
    }

    fn sort_named(&self, metavariable: &Text) -> Built<SortId> {
        let unknown = || {
            metavariable.error(format!(
                "unknown sort: `{}` is no metavariable of this language",
                metavariable.text
            ))
        };
        self.grammar
            .sort_of_metavariable(&metavariable.text)
            .ok_or_else(unknown)
    }

    fn supersets(&self, sort: SortId) -> Sorts {
        self.grammar.sort(sort).supersets
    }

    fn constructor(&mut self, role: Role, operands: Vec<SortId>, sorts: Sorts) -> ConstructorId {
        let (refinements, binders, printed_by) = (Vec::new(), Vec::new(), Vec::new());
        let constructor = Constructor {
            role,
            operands,
            sorts,
            refinements,
            binders,
            operator: None,
            internal: false,
            printed_by,
        };
        self.grammar.constructors.push(constructor);
        ConstructorId(self.grammar.constructors.len() as u16 - 1)
    }

    fn constructor_mut(&mut self, id: ConstructorId) -> &mut Constructor {
        &mut self.grammar.constructors[usize::from(id.0)]
    }

    /// Adds a production, with no level and no preference yet.
    fn production(
        &mut self,
        items: Vec<Item>,
        template: Template,
        modes: Modes,
    ) -> &mut Production {
        let may_be = match &template {
            Template::Operand(_) => Sorts::default(),
            Template::Constant(term) => self.grammar.sorts_of(term),
            Template::Node(id, _) => {
                let constructor = self.grammar.constructor(*id);
                constructor
                    .refinements
                    .iter()
                    .map(|(_, sorts)| *sorts)
                    .chain([constructor.sorts])
                    .collect()
            }
        };
        self.grammar.tables = Default::default();
        self.grammar.productions.push_mut(Production {
            items,
            template,
            level: None,
            modes,
            preference: Preference::Fixed(0),
            may_be,
            edges: Edges::Plain,
        })
    }

    /// Makes the production added last the first choice for printing its constructor.
    fn print_by_last(&mut self) -> usize {
        let id = self.grammar.productions.len() - 1;
        if let Some(constructor) = self.grammar.productions[id].constructor() {
            self.constructor_mut(constructor).printed_by.insert(0, id);
        }
        id
    }

    /// Adds a constructor, and the production that writes its operands in order.
    fn written(
        &mut self,
        role: Role,
        items: Vec<Item>,
        sorts: Sorts,
        modes: Modes,
    ) -> (ConstructorId, &mut Production) {
        let id = self.constructor(role, operand_sorts(&items), sorts);
        let template = in_order(id, &items);
        self.production(items, template, modes);
        let production = self.print_by_last();
        (id, &mut self.grammar.productions[production])
    }
}

fn operand_sorts(items: &[Item]) -> Vec<SortId> {
    items.iter().filter_map(Item::sort).collect()
}

fn operand_names(items: &[Item]) -> Vec<&str> {
    items
        .iter()
        .filter(|item| item.sort().is_some())
        .map(|item| item.text.as_str())
        .collect()
}

fn in_order(constructor: ConstructorId, items: &[Item]) -> Template {
    Template::Node(
        constructor,
        (0..operand_sorts(items).len())
            .map(Template::Operand)
            .collect(),
    )
}

/// Whether two productions have the same terminals in the same places, with operands that agree.
fn same_shape(own: &[Item], other: &[Item], agree: impl Fn(SortId, SortId) -> bool) -> bool {
    let alike = |(own, other): (&Item, &Item)| match (own.sort(), other.sort()) {
        (Some(own), Some(other)) => agree(own, other),
        (None, None) => {
            own.text == other.text
                || super::spelling::canonical(&own.text) == super::spelling::canonical(&other.text)
        }
        _ => false,
    };
    own.len() == other.len() && own.iter().zip(other).all(alike)
}
