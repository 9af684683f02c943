//! What goes into an export, whatever its format.

use super::{Format, Page, TooLarge};
use crate::engine::{Graph, Outcome, Proof, Run};
use crate::language::RuleSet;
use crate::limits;
use crate::notation::*;
use crate::pace::{finish, pause};
use crate::syntax::{ANY, Class, Printer, Token};
use crate::text::{counted, grouped};

#[derive(Clone, Debug)]
pub enum Block {
    Heading(String),
    Note(String),
    Tree(Figure),
    /// A subderivation, after its name and an equals sign.
    Part(Vec<Token>, Figure),
    /// Rules to set side by side.
    Rules(Vec<Figure>),
    Lines(Vec<Vec<Token>>),
}

#[derive(Clone, Debug, Default)]
pub struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

/// Judgments to show of a run that has no end, and in a terminal of one that is too long to read.
const GLIMPSE: usize = 150;
pub(super) const TERMINAL_NODES: usize = 3_000;
/// Tokens in all the judgments of an export: about what its limit in bytes allows.
const MOST_TOKENS: usize = limits::EXPORT_BYTES / 12;

/// A line that defines a name.
pub(super) fn definition(name: Token, body: Vec<Token>) -> Vec<Token> {
    [
        vec![
            name,
            Token::new(" ", Class::Space),
            Token::new("=", Class::Symbol),
            Token::new(" ", Class::Space),
        ],
        body,
    ]
    .concat()
}

impl Document {
    /// One tree, as it is folded and named.
    pub fn of_figure(figure: Figure, names: &Names, brevity: Brevity) -> Document {
        finish(Document::of_figure_paced(figure, names, brevity))
    }

    /// The same, with pauses.
    pub async fn of_figure_paced(figure: Figure, names: &Names, brevity: Brevity) -> Document {
        let title = names.problem.language().title.clone();
        let mut document = Document {
            title,
            blocks: vec![Block::Tree(figure)],
        };
        document.add_legend(names, brevity).await;
        document
    }

    pub(super) fn note(&mut self, text: impl Into<String>) {
        self.blocks.push(Block::Note(text.into()));
    }

    pub(super) async fn add_legend(&mut self, names: &Names, brevity: Brevity) {
        let figures = self.blocks.iter().filter_map(|block| {
            if let Block::Tree(figure) = block {
                Some(figure)
            } else {
                None
            }
        });
        let legend = names
            .legend_paced(&figures.collect::<Vec<_>>(), brevity, limits::EXPORT_NODES)
            .await;
        if !legend.is_empty() {
            self.note("where");
            self.blocks.push(Block::Lines(
                legend
                    .into_iter()
                    .map(|(name, body)| definition(name, body))
                    .collect(),
            ));
        }
    }

    /// A whole run, or one step of it. With no `brevity`, names are used only if the first trees need them to fit.
    pub fn of_run(
        run: &Run,
        names: &Names,
        step: Option<u64>,
        brevity: Option<Brevity>,
        format: Format,
    ) -> Result<Document, TooLarge> {
        finish(Document::of_run_paced(run, names, step, brevity, format))
    }

    /// The same, with pauses.
    pub async fn of_run_paced(
        run: &Run,
        names: &Names,
        step: Option<u64>,
        brevity: Option<Brevity>,
        format: Format,
    ) -> Result<Document, TooLarge> {
        let problem = &run.problem;
        let explanation =
            explain(run).filter(|_| step.is_none_or(|number| Some(number) > run.steps()));
        let trail = explanation
            .as_ref()
            .map_or(&[][..], |explanation| &explanation.trail);
        let trees = opened_trees(run, step, trail, matches!(format, Format::Text { .. })).await?;
        let brevity = brevity.unwrap_or_else(|| Opened::brevity(&trees, names, format.page()));
        let mut document = Document {
            title: problem.language().title.clone(),
            blocks: Vec::new(),
        };
        let omitted = run
            .steps()
            .filter(|_| step.is_none())
            .map_or(0, |all| all.saturating_sub(trees.len() as u64));
        if trees.is_empty() {
            let configuration = names.print(&problem.show(run.current()), ANY, brevity, &[], 1_000);
            document
                .blocks
                .push(Block::Tree(Figure::line(configuration)));
        }
        document.add_trees(trees, names, brevity).await?;
        document.add_legend(names, brevity).await;
        if omitted > 0 {
            document.note(format!("Not shown: {} more.", counted(omitted, "step")));
        }
        if step.is_none() {
            document.note(format!("{}.", headline(run)));
        }
        for remark in run.notes().chain(
            explanation
                .as_ref()
                .map(|explanation| explanation.sentence.as_str()),
        ) {
            document.note(remark);
        }
        Ok(document)
    }

    pub(super) async fn add_trees(
        &mut self,
        trees: Vec<Opened>,
        names: &Names,
        brevity: Brevity,
    ) -> Result<(), TooLarge> {
        let mut tokens = 0;
        for Opened {
            heading,
            tree,
            root,
        } in trees
        {
            let draw = |id| {
                if tokens > MOST_TOKENS {
                    return Drawn::default();
                }
                let drawn = Figure::draw(tree.node(id), names, Style::paper(brevity));
                tokens += drawn.judgment.len();
                drawn
            };
            self.blocks.extend(heading.map(Block::Heading));
            self.blocks
                .push(Block::Tree(Figure::with_paced(&tree, root, draw).await));
        }
        if tokens > MOST_TOKENS {
            Err(TooLarge::Bytes)
        } else {
            Ok(())
        }
    }

    /// A graph's configurations, each with its transitions.
    pub fn of_graph(graph: &Graph) -> Document {
        let (problem, mut lines) = (&graph.problem, Vec::new());
        let (grammar, word) = (problem.grammar(), |text: String| {
            Token::new(text, Class::Function)
        });
        let name = |id: usize| Token::new(format!("γ{id}"), Class::Abbreviation);
        let arrow = &grammar.judgment(problem.goal.judgment).arrow;
        let mut edges = graph.edges.iter().enumerate().peekable();
        for (id, vertex) in graph.vertices.iter().enumerate().take(GLIMPSE * 10) {
            let shown = Printer {
                limit: 200,
                ..Printer::new(grammar)
            }
            .print(&problem.show(&vertex.configuration), ANY);
            let outcome = vertex
                .ending
                .as_ref()
                .map(|ending| ending.outcome.name())
                .or((id >= graph.expanded).then_some("not explored"));
            lines.push(
                [
                    definition(name(id), shown),
                    outcome
                        .map(|outcome| word(format!("   [{outcome}]")))
                        .into_iter()
                        .collect(),
                ]
                .concat(),
            );
            while let Some((index, edge)) = edges.next_if(|(_, edge)| edge.from == id) {
                let rule = edge
                    .rule
                    .map_or("", |rule| &problem.language().rule(rule).name);
                let start = vec![
                    word(format!("    {}. {arrow} ", index + 1)),
                    name(edge.to),
                    word(format!("  ({rule})")),
                ];
                lines.push(
                    [
                        start,
                        (!edge.label.is_empty())
                            .then(|| word("  ".into()))
                            .into_iter()
                            .collect(),
                        graph.label(edge),
                    ]
                    .concat(),
                );
            }
        }
        let omitted = graph.vertices.len().saturating_sub(GLIMPSE * 10) as u64;
        let notes = (omitted > 0)
            .then(|| format!("Not shown: {} more.", counted(omitted, "configuration")))
            .into_iter()
            .chain([graph_headline(graph)]);
        Document {
            title: problem.language().title.clone(),
            blocks: [Block::Lines(lines)]
                .into_iter()
                .chain(notes.map(Block::Note))
                .collect(),
        }
    }

    /// The grammar, the functions and the rules of some of a language's semantics.
    pub fn of_rules(rules: &RuleSet, semantics: &[usize]) -> Document {
        let (language, sheet) = (&rules.language, Sheet::new(rules, semantics));
        let mut added = sheet.has_daggers();
        let mut blocks = vec![Block::Heading(language.title.clone())];
        if !language.course.is_empty() {
            blocks.push(Block::Note(language.course.clone()));
        }
        blocks.push(Block::Lines(
            sheet
                .grammar
                .into_iter()
                .map(|(_, production)| production)
                .collect(),
        ));
        if !sheet.equations.is_empty() {
            blocks.extend([
                Block::Heading("Functions".into()),
                Block::Lines(
                    sheet
                        .equations
                        .into_iter()
                        .map(|(_, tokens)| tokens)
                        .collect(),
                ),
            ]);
        }
        for (title, own) in sheet.rules {
            let marked = |(id, mut figure): (_, Figure)| {
                added |= language.rule(id).added;
                figure.nodes[0]
                    .label
                    .extend(language.rule(id).added.then_some('†'));
                figure
            };
            blocks.extend([
                Block::Heading(title),
                Block::Rules(own.into_iter().map(marked).collect()),
            ]);
        }
        if added {
            blocks.push(Block::Note(
                "† An addition: the course's notes do not have this.".into(),
            ));
        }
        Document {
            title: language.title.clone(),
            blocks,
        }
    }
}

/// A tree of a run, open as far as there is room, and the root to show it from.
pub(super) struct Opened {
    pub heading: Option<String>,
    pub tree: Tree,
    pub root: NodeId,
}

impl Opened {
    /// Names are used only if the first trees need them to fit. On a narrow page, short stores may get them too.
    pub fn brevity(trees: &[Opened], names: &Names, page: Page) -> Brevity {
        let fit = |brevity| {
            trees
                .iter()
                .take(30)
                .all(|tree| tree.fits(names, page, brevity))
        };
        match () {
            _ if fit(Brevity::NONE) => Brevity::NONE,
            _ if !page.is_narrow() || fit(Brevity::USUAL) => Brevity::USUAL,
            _ => Brevity {
                map: Brevity::LEVELS[3].map,
                ..Brevity::USUAL
            },
        }
    }

    /// Whether it fits the width of a page with its premises side by side.
    fn fits(&self, names: &Names, page: Page, brevity: Brevity) -> bool {
        let figure = || Figure::new(&self.tree, self.root, names, Style::screen(brevity));
        self.tree.visible(self.root).len() < 100
            && Layout::new(&figure(), Arrangement::Tree, f32::INFINITY, page.metrics).width
                <= page.width
    }
}

/// The trees of a run, or of one step. `trail` is the way to the blame in one that fails.
pub(super) async fn opened_trees(
    run: &Run,
    step: Option<u64>,
    trail: &[Proof],
    terminal: bool,
) -> Result<Vec<Opened>, TooLarge> {
    let mut room = match run.outcome() {
        Some(Outcome::Limit(_) | Outcome::Loops) if step.is_none() => GLIMPSE,
        _ if terminal => TERMINAL_NODES,
        _ if step.is_none() && run.nodes() > limits::EXPORT_NODES as u64 => {
            return Err(TooLarge::Judgments);
        }
        _ => limits::EXPORT_NODES,
    };
    let steps = run
        .steps_from(step.unwrap_or(1))
        .map(|taken| (Some(format!("Step {}", grouped(taken.number))), taken.proof));
    let last = run.proof().map(|proof| {
        (
            run.steps().map(|_| "No further step".to_string()),
            proof.clone(),
        )
    });
    let (mut trees, mut whole) = (Vec::new(), true);
    for (heading, proof) in steps
        .chain(last)
        .take(if step.is_some() { 1 } else { usize::MAX })
    {
        if room == 0 {
            whole = false;
            break;
        }
        let mut tree = Tree::new(run.problem.clone(), &proof);
        let culprit = tree.reveal(if proof.answer().is_none() { trail } else { &[] }, GLIMPSE);
        let root = tree.start_of(culprit);
        whole &= tree.open_to_paced(root, usize::MAX, room).await;
        for id in tree.ancestors(Some(culprit)).collect::<Vec<_>>() {
            tree.set_open(id, id != 0 || root == 0);
        }
        room = room.saturating_sub(tree.visible(root).len());
        trees.push(Opened {
            heading,
            tree,
            root,
        });
        pause().await;
    }
    if whole || terminal || run.outcome() != Some(Outcome::Done) {
        Ok(trees)
    } else {
        Err(TooLarge::Judgments)
    }
}
