//! What goes into an export, whatever its format.

use super::{Format, TooLarge};
use crate::engine::{Graph, Outcome, Proof, Run};
use crate::language::RuleSet;
use crate::limits;
use crate::notation::*;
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
const TERMINAL_NODES: usize = 3_000;
/// Tokens in all the judgments of an export: about what its limit in bytes allows.
const MOST_TOKENS: usize = limits::EXPORT_BYTES / 12;

/// A line that defines a name.
pub(super) fn definition(name: Token, body: Vec<Token>) -> Vec<Token> {
    [vec![name, Token::new(" ", Class::Space), Token::new("=", Class::Symbol), Token::new(" ", Class::Space)], body]
        .concat()
}

impl Document {
    /// One tree, as it is folded and named.
    pub fn of_figure(figure: Figure, names: &Names, brevity: Brevity) -> Document {
        let mut document =
            Document { title: names.problem.language().title.clone(), blocks: vec![Block::Tree(figure)] };
        document.add_legend(names, brevity);
        document
    }

    fn add_legend(&mut self, names: &Names, brevity: Brevity) {
        let figures =
            self.blocks.iter().filter_map(|block| if let Block::Tree(figure) = block { Some(figure) } else { None });
        let legend = names.legend(figures, brevity, limits::EXPORT_NODES);
        if !legend.is_empty() {
            self.blocks.push(Block::Note("where".into()));
            self.blocks.push(Block::Lines(legend.into_iter().map(|(name, body)| definition(name, body)).collect()));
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
        let (problem, page) = (&run.problem, format.page());
        let endless = step.is_none() && matches!(run.outcome(), Some(Outcome::Limit(_) | Outcome::Loops));
        let terminal = matches!(format, Format::Text { .. });
        let mut room = if endless {
            GLIMPSE
        } else if terminal {
            TERMINAL_NODES
        } else {
            limits::EXPORT_NODES
        };
        if step.is_none() && !endless && !terminal && run.nodes() > room as u64 {
            return Err(TooLarge::Judgments);
        }
        let explanation = explain(run).filter(|_| step.is_none_or(|number| Some(number) > run.steps()));
        let steps = run.steps_from(step.unwrap_or(1)).map(|it| (format!("Step {}", grouped(it.number)), it.proof));
        let last = run
            .proof()
            .map(|proof| (if run.steps().is_some() { "No further step".into() } else { String::new() }, proof.clone()));
        let proofs = steps.chain(last).take(if step.is_some() { 1 } else { usize::MAX });
        let mut trees: Vec<(String, Tree, NodeId)> = Vec::new();
        let mut whole = true;
        for (heading, proof) in proofs {
            if room == 0 {
                whole = false;
                break;
            }
            let trail = explanation.as_ref().filter(|_| proof.answer().is_none()).map_or(&[][..], |it| &it.trail);
            let (tree, root, opened) = opened(run, &proof, trail, room);
            (room, whole) = (room.saturating_sub(tree.visible(root).len()), whole && opened);
            trees.push((heading, tree, root));
        }
        if !whole && !terminal && run.outcome() == Some(Outcome::Done) {
            return Err(TooLarge::Judgments);
        }
        let fits = |(_, tree, root): &(String, Tree, NodeId)| {
            let figure = || Figure::new(tree, *root, names, Style::screen(Brevity::NONE));
            tree.visible(*root).len() < 100
                && Layout::new(&figure(), Arrangement::Tree, f32::INFINITY, page.metrics).width <= page.width
        };
        let brevity =
            brevity.unwrap_or_else(|| if trees.iter().take(30).all(fits) { Brevity::NONE } else { Brevity::USUAL });
        let mut document = Document { title: problem.language().title.clone(), blocks: Vec::new() };
        let mut tokens = 0;
        for (heading, tree, root) in &trees {
            let counted = |id| {
                let drawn = if tokens > MOST_TOKENS {
                    Drawn::default()
                } else {
                    Figure::draw(tree.node(id), names, Style::paper(brevity))
                };
                tokens += drawn.judgment.len();
                drawn
            };
            document.blocks.extend((!heading.is_empty()).then(|| Block::Heading(heading.clone())));
            document.blocks.push(Block::Tree(Figure::with(tree, *root, counted)));
        }
        if tokens > MOST_TOKENS {
            return Err(TooLarge::Bytes);
        }
        if trees.is_empty() {
            document.blocks.push(Block::Tree(Figure::line(names.print(
                &problem.show(run.current()),
                ANY,
                brevity,
                &[],
                1_000,
            ))));
        }
        document.add_legend(names, brevity);
        let omitted = run.steps().filter(|_| step.is_none()).map_or(0, |all| all.saturating_sub(trees.len() as u64));
        document
            .blocks
            .extend((omitted > 0).then(|| Block::Note(format!("Not shown: {} more.", counted(omitted, "step")))));
        let outcome =
            step.is_none().then(|| format!("{}.", headline(run))).into_iter().chain(run.notes().map(String::from));
        document.blocks.extend(outcome.chain(explanation.map(|it| it.sentence)).map(Block::Note));
        Ok(document)
    }

    /// A graph's configurations, each with its transitions.
    pub fn of_graph(graph: &Graph) -> Document {
        let (problem, mut lines) = (&graph.problem, Vec::new());
        let (grammar, word) = (problem.grammar(), |text: String| Token::new(text, Class::Function));
        let name = |id: usize| Token::new(format!("γ{id}"), Class::Abbreviation);
        let arrow = &grammar.judgment(problem.goal.judgment).arrow;
        let mut edges = graph.edges.iter().enumerate().peekable();
        for (id, vertex) in graph.vertices.iter().enumerate().take(GLIMPSE * 10) {
            let shown =
                Printer { limit: 200, ..Printer::new(grammar) }.print(&problem.show(&vertex.configuration), ANY);
            let outcome = vertex
                .ending
                .as_ref()
                .map(|ending| ending.outcome.name())
                .or((id >= graph.expanded).then_some("not explored"));
            lines.push(
                [definition(name(id), shown), outcome.map(|it| word(format!("   [{it}]"))).into_iter().collect()]
                    .concat(),
            );
            while let Some((index, edge)) = edges.next_if(|(_, edge)| edge.from == id) {
                let rule = edge.rule.map_or("", |rule| &problem.language().rule(rule).name);
                let start =
                    vec![word(format!("    {}. {arrow} ", index + 1)), name(edge.to), word(format!("  ({rule})"))];
                lines.push(
                    [
                        start,
                        (!edge.label.is_empty()).then(|| word("  ".into())).into_iter().collect(),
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
            blocks: [Block::Lines(lines)].into_iter().chain(notes.map(Block::Note)).collect(),
        }
    }

    /// The grammar, the functions and the rules of some of a language's semantics.
    pub fn of_rules(rules: &RuleSet, semantics: &[usize]) -> Document {
        let (language, sheet) = (&rules.language, Sheet::new(rules, semantics));
        let mut blocks = vec![Block::Heading(language.title.clone())];
        blocks.extend((!language.course.is_empty()).then(|| Block::Note(language.course.clone())));
        blocks.push(Block::Lines(sheet.grammar.into_iter().map(|(_, production)| production).collect()));
        if !sheet.equations.is_empty() {
            blocks.extend([
                Block::Heading("Functions".into()),
                Block::Lines(sheet.equations.into_iter().map(|it| it.1).collect()),
            ]);
        }
        let mut added = false;
        for (title, own) in sheet.rules {
            let marked = |(id, mut figure): (_, Figure)| {
                added |= language.rule(id).added;
                figure.nodes[0].label.extend(language.rule(id).added.then_some('†'));
                figure
            };
            blocks.extend([Block::Heading(title), Block::Rules(own.into_iter().map(marked).collect())]);
        }
        blocks.extend(added.then(|| Block::Note("† An addition: the course's notes do not have this rule.".into())));
        Document { title: language.title.clone(), blocks }
    }
}

/// A proof's tree with up to `room` nodes open, the root to show it from, and whether all of it is open.
fn opened(run: &Run, proof: &Proof, trail: &[Proof], room: usize) -> (Tree, NodeId, bool) {
    let mut tree = Tree::new(run.problem.clone(), proof);
    let culprit = tree.reveal(trail, GLIMPSE);
    let root = tree.ancestors(Some(culprit)).find(|id| tree.node(*id).skipped > 0).unwrap_or(0);
    let whole = tree.open_to(root, usize::MAX, room);
    let way: Vec<NodeId> = tree.ancestors(Some(culprit)).collect();
    way.into_iter().for_each(|id| tree.set_open(id, id != 0 || root == 0));
    (tree, root, whole)
}
