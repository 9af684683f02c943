//! From the text of a definition to its declarations.

use super::*;
use crate::limits;
use crate::text::{grouped, printable};
use pest::{Parser, iterators::Pair};

#[derive(pest_derive::Parser)]
#[grammar = "definition/sos.pest"]
struct Layout;

/// What each keyword's line looks like, for the message when one does not.
const SHAPES: &[(&str, &str)] = &[
    ("language", "language my-id \"My language\""),
    ("course", "course \"The course's name\""),
    ("about", "about \"One line on the language\""),
    ("extends", "extends l1"),
    ("option", "option order = left | right \"What it switches\""),
    ("semantics", "semantics small \"Small-step\""),
    ("shorthand", "shorthand f() for f(·)"),
    ("comments", "comments \"(*\" \"*)\" | \"--\""),
    ("term", "term ID = λx. x"),
    ("spelling", "spelling exact"),
    ("outside", "outside \"`{}` starts a loop\" while | for"),
    ("axiom", "axiom (name) conclusion"),
    ("theorem", "theorem \"Determinacy\" deterministic small"),
    (
        "example",
        "example \"Title\" \"What it shows\"`, with each line of its program below, after `>",
    ),
    ("remove", "remove rule name"),
];

/// Reads a cleaned definition. `inherited` is set for a parent, so that its faults point at the `extends` line.
pub fn read(
    source: &str,
    inherited: Option<(Rc<str>, Span)>,
) -> Result<Definition, Vec<Diagnostic>> {
    read_with(source, inherited, &marks::declared(source))
}

/// The same, given the marks that it and its ancestors declare.
pub(super) fn read_with(
    source: &str,
    inherited: Option<(Rc<str>, Span)>,
    marks: &[String],
) -> Result<Definition, Vec<Diagnostic>> {
    let mut reader = Reader {
        source,
        inherited,
        definition: Definition::default(),
    };
    let whole = |message: String| vec![reader.at(0, "").error(message)];
    if source.len() > limits::DEFINITION_BYTES {
        let most = grouped(limits::DEFINITION_BYTES as u64);
        return Err(whole(format!(
            "this definition is larger than the limit of {most} bytes"
        )));
    }
    let masked = marks::masked(source, marks);
    let file = Layout::parse(Rule::file, &masked)
        .map_err(|_| whole("this is not a language definition".into()))?;
    let mut lines = file
        .flat_map(Pair::into_inner)
        .filter(|pair| pair.as_rule() != Rule::EOI);
    reader.version(lines.next()).map_err(|error| vec![error])?;
    let mut errors: Vec<Diagnostic> = lines
        .filter_map(|line| reader.declaration(line).err())
        .take(20)
        .collect();
    if errors.is_empty() && reader.definition.id.text.is_empty() {
        errors.push(
            reader
                .at(0, "")
                .error("the definition needs a name: add a line like `language my-id \"Title\"`"),
        );
    }
    if errors.is_empty() {
        Ok(reader.definition)
    } else {
        Err(errors)
    }
}

/// The keywords (`true`) and the comments of a definition, for an editor to colour.
pub fn keywords_and_comments(source: &str) -> Vec<(Span, bool)> {
    const OTHERS: [&str; 9] = [
        "stepladder",
        "left",
        "right",
        "nonassoc",
        "brackets",
        "function",
        "judgment",
        "transition",
        "run",
    ];
    let (mut found, mut start) = (Vec::new(), 0);
    let source = marks::masked(source, &marks::declared(source));
    for line in source.split_inclusive('\n') {
        let mut at = start;
        for word in line
            .split([' ', '\n'])
            .take_while(|_| !line.starts_with('>'))
        {
            if word.starts_with('#') {
                found.push((Span::new(at, start + line.trim_end().len()), false));
                break;
            }
            let declares =
                OTHERS.contains(&word) || SHAPES.iter().any(|(keyword, _)| *keyword == word);
            if (declares && at == start) || word == "::=" || word.starts_with('@') {
                found.push((Span::new(at, at + word.len()), true));
            }
            at += word.len() + 1;
        }
        start += line.len();
    }
    found
}

struct Reader<'a> {
    source: &'a str,
    inherited: Option<(Rc<str>, Span)>,
    definition: Definition,
}

impl Reader<'_> {
    fn at(&self, start: usize, text: &str) -> Text {
        Text {
            text: text.to_string(),
            start,
            inherited: self.inherited.clone(),
        }
    }

    fn text(&self, pair: &Pair<Rule>) -> Text {
        let span = pair.as_span();
        self.at(span.start(), &self.source[span.start()..span.end()])
    }

    fn texts(&self, parent: &Pair<Rule>, kind: Rule) -> Vec<Text> {
        parent
            .clone()
            .into_inner()
            .filter(|pair| pair.as_rule() == kind)
            .map(|pair| self.text(&pair))
            .collect()
    }

    fn first(&self, parent: &Pair<Rule>, kind: Rule) -> Text {
        self.texts(parent, kind)
            .into_iter()
            .next()
            .unwrap_or_else(|| self.at(parent.as_span().start(), ""))
    }

    fn annotated(&self, parent: &Pair<Rule>, phrase: Text) -> Annotated {
        let marked = |pair: &Pair<Rule>| {
            matches!(
                pair.as_rule(),
                Rule::annotation | Rule::alternative_annotation
            )
        };
        let annotation = |pair: Pair<Rule>| {
            let value = pair.clone().into_inner().nth(1);
            let key = self.first(&pair, Rule::id);
            let value = value.map_or_else(|| self.at(key.start, ""), |value| self.text(&value));
            (key, value)
        };
        Annotated {
            phrase,
            annotations: parent
                .clone()
                .into_inner()
                .filter(marked)
                .map(annotation)
                .collect(),
        }
    }

    fn alternatives(&self, parent: &Pair<Rule>) -> Vec<Annotated> {
        let pairs = parent
            .clone()
            .into_inner()
            .filter(|pair| pair.as_rule() == Rule::alternative);
        pairs
            .map(|pair| self.annotated(&pair, self.first(&pair, Rule::alternative_text)))
            .collect()
    }

    fn plain_alternatives(&self, parent: &Pair<Rule>) -> Result<Vec<Text>, Diagnostic> {
        self.alternatives(parent)
            .into_iter()
            .map(|item| item.allow(&[]).map(|()| item.phrase))
            .collect()
    }

    fn rule(&self, pair: &Pair<Rule>, last: Rule) -> RuleDeclaration {
        let conditions = pair
            .clone()
            .into_inner()
            .find(|inner| inner.as_rule() == Rule::conditions);
        let name = self.first(pair, Rule::rule_name);
        RuleDeclaration {
            name: name.slice(0, name.text.len()),
            premises: self.texts(pair, Rule::phrase),
            conditions: conditions.map(|conditions| self.first(&conditions, Rule::text)),
            conclusion: self.annotated(pair, self.first(pair, last)),
        }
    }

    fn version(&self, first: Option<Pair<Rule>>) -> Result<(), Diagnostic> {
        let missing =
            format!("a definition starts with its format's version: `stepladder {VERSION}`");
        let line = first.ok_or_else(|| self.at(0, "").error(&missing))?;
        match self.first(&line, Rule::id).text.parse::<u32>() {
            Ok(version) if line.as_rule() == Rule::version && version > VERSION => {
                Err(self.text(&line).error(format!(
                    "this definition is in version {version} of the format, and this Stepladder reads up to {VERSION}"
                )))
            }
            Ok(1..) if line.as_rule() == Rule::version => Ok(()),
            _ => Err(self.text(&line).error(missing)),
        }
    }

    fn section(&mut self, line: &Pair<Rule>) -> Result<&mut SemanticsDeclaration, Diagnostic> {
        let error = self
            .text(line)
            .error("this belongs to a semantics: put a line like `semantics small` above it");
        self.definition.semantics.last_mut().ok_or(error)
    }

    fn declaration(&mut self, line: Pair<Rule>) -> Result<(), Diagnostic> {
        let id = self.first(&line, Rule::id);
        let strings = self.texts(&line, Rule::string);
        let string = |index: usize| strings.get(index).map(|string| printable(&string.text));
        let headed = self.annotated(&line, self.first(&line, Rule::text));
        match line.as_rule() {
            Rule::language => {
                self.definition.title = string(0).unwrap_or_else(|| id.text.clone());
                self.definition.id = id;
            }
            Rule::course => self.definition.course = string(0).unwrap_or_default(),
            Rule::about => self.definition.about = string(0).unwrap_or_default(),
            Rule::extends if self.definition.extends.is_some() => {
                return Err(self
                    .text(&line)
                    .error("name all the parents on one line, like `extends l1, mine.sos`"));
            }
            Rule::extends => self.definition.extends = Some(self.first(&line, Rule::parents)),
            // A comment is short for a space, and a term's name for the term.
            Rule::comments => {
                for mut comment in self.alternatives(&line) {
                    comment.mark("comment", Text::default());
                    let keyword = self.at(line.as_span().start(), "comments");
                    self.definition.shorthands.push((keyword, comment));
                }
            }
            Rule::outside => {
                for mut symbols in self.alternatives(&line) {
                    symbols.mark("outside", self.first(&line, Rule::string));
                    let key = symbols
                        .phrase
                        .derived(&format!("outside {}", symbols.phrase.text));
                    self.definition.shorthands.push((key, symbols));
                }
            }
            Rule::spelling => {
                let mut spelling = Annotated::default();
                spelling.mark("spelling", Text::default());
                self.definition
                    .shorthands
                    .push((self.text(&line), spelling));
            }
            Rule::term => {
                let (name, mut meaning) = (self.first(&line, Rule::stem), headed);
                meaning.mark("term", Text::default());
                self.definition.shorthands.push((name, meaning));
            }
            Rule::option => {
                let values = self
                    .texts(&line, Rule::id)
                    .into_iter()
                    .skip(1)
                    .map(|value| value.text)
                    .collect();
                // An option has no field for its annotations, so they are kept under a key that no program can spell.
                let mut words = self.annotated(&line, id.clone());
                words.mark("option", Text::default());
                self.definition
                    .shorthands
                    .push((id.derived(&format!("\"option\" {}", id.text)), words));
                self.definition.options.push(LanguageOption {
                    name: id.text,
                    values,
                    about: string(0).unwrap_or_default(),
                });
            }
            Rule::semantics
                if self
                    .definition
                    .semantics
                    .iter()
                    .any(|other| other.id.text == id.text) =>
            {
                return Err(id.error(format!("the semantics `{}` is declared twice", id.text)));
            }
            Rule::semantics => {
                self.definition.semantics.push(SemanticsDeclaration {
                    id,
                    title: string(0),
                    ..Default::default()
                });
            }
            Rule::sort => {
                let (stems, alternatives) =
                    (self.texts(&line, Rule::stem), self.alternatives(&line));
                self.definition.sorts.push(SortDeclaration {
                    stems,
                    noun: string(0),
                    alternatives,
                });
            }
            Rule::precedence => {
                let associativity = match self.first(&line, Rule::associativity).text.as_str() {
                    "left" => Associativity::Left,
                    "right" => Associativity::Right,
                    _ => Associativity::None,
                };
                self.definition.ladder.push(Rung {
                    associativity,
                    phrases: self.plain_alternatives(&line)?,
                });
            }
            Rule::brackets => self
                .definition
                .brackets
                .extend(self.plain_alternatives(&line)?),
            Rule::shorthand => self
                .definition
                .shorthands
                .push((self.first(&line, Rule::short_form), headed)),
            Rule::function => {
                let equations = line
                    .into_inner()
                    .filter(|pair| pair.as_rule() == Rule::equation);
                let equations = equations
                    .map(|pair| self.rule(&pair, Rule::conclusion))
                    .collect();
                self.definition.functions.push(FunctionDeclaration {
                    signature: headed,
                    equations,
                });
            }
            kind @ (Rule::judgment | Rule::transition) => {
                let judgment = JudgmentDeclaration {
                    form: headed,
                    transition: kind == Rule::transition,
                };
                self.section(&line)?.judgments.push(judgment);
            }
            Rule::run => {
                let run = self.rule(&line, Rule::conclusion);
                self.section(&line)?.runs.push(run);
            }
            kind @ (Rule::axiom | Rule::rule) => {
                let rule = self.rule(
                    &line,
                    if kind == Rule::axiom {
                        Rule::conclusion
                    } else {
                        Rule::text
                    },
                );
                if rule.name.text.is_empty() {
                    return Err(self
                        .first(&line, Rule::bar)
                        .error("this rule needs a name after its bar, like `(name)`"));
                }
                self.section(&line)?.rules.push(rule);
            }
            Rule::theorem => {
                let title = self.annotated(&line, self.first(&line, Rule::string));
                self.definition.theorems.push(TheoremDeclaration {
                    title,
                    words: self.texts(&line, Rule::id),
                });
            }
            Rule::example => {
                let lines = self.texts(&line, Rule::program_line);
                let program = lines
                    .iter()
                    .map(|line| line.text.trim_end())
                    .collect::<Vec<_>>()
                    .join("\n");
                // The markers between the lines are gone, so faults in the program point at the title.
                let program = self.annotated(&line, self.at(strings[0].start, &program));
                let (title, about) = (string(0).unwrap_or_default(), string(1).unwrap_or_default());
                self.definition.examples.push(ExampleDeclaration {
                    title,
                    about,
                    program,
                });
            }
            Rule::remove => {
                let section = self
                    .definition
                    .semantics
                    .last()
                    .map(|section| section.id.text.clone());
                self.definition.removals.push(Removal {
                    kind: id,
                    targets: self.plain_alternatives(&line)?,
                    section,
                });
            }
            _ => return Err(self.text(&line).error(stray(line.as_str()))),
        }
        Ok(())
    }
}

fn stray(line: &str) -> String {
    let first = line.split_whitespace().next().unwrap_or_default();
    match SHAPES.iter().find(|(keyword, _)| *keyword == first) {
        Some((_, shape)) => format!("this line should look like `{shape}`"),
        None if first.starts_with("---") => {
            "a rule's bar is followed by `(name)`, then perhaps `if` and its side conditions, and on the next line by \
             its conclusion"
                .into()
        }
        None if first == ">" => "a program's lines come right after an `example` line".into(),
        None if line.contains("::=") => "a sort is declared like `e \"expression\" ::= n | e + e`".into(),
        None => "this line is no declaration, and no rule's bar (`---`) follows it; an axiom starts with \
                 `axiom (name)`, and an equation is indented under its `function`"
            .into(),
    }
}
