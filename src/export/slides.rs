//! A Beamer deck that builds a tree as the page's replay does, or that steps a run. Each slide defines its own names.

use super::document::{Opened, definition, opened_trees};
use super::fit::{Fitter, Inference, entry, in_rows};
use super::latex::{ProofPackage, beamer};
use super::page::{Page, break_long_words};
use super::{Block, modern::Modern};
use crate::claim::{Report, Response, Verdict};
use crate::engine::Run;
use crate::limits;
use crate::notation::*;
use crate::pace::{finish, pause};
use crate::syntax::{ANY, Class, Token};
use crate::text::{counted, grouped};

/// What a slide of 16:9 has under its title, in ems of 10 pt type. On a screen of 1280×720 that type is 28 px.
pub(super) const PAGE: Page = Page {
    metrics: &Modern,
    width: 42.0,
    height: 20.7,
    nests: true,
};
/// The width of the word "where", with the space after it.
const WHERE: f32 = 4.5;
/// The most levels of a tree that could be on one slide.
const LEVELS: usize = 11;

/// The heights that a replay is asked to fit, as parts of a slide's. It measures otherwise than LaTeX sets, and leaves
/// no room for "where".
const WINDOWS: [f32; 8] = [1.6, 1.25, 1.0, 0.85, 0.7, 0.55, 0.4, 0.0];

/// How a deck is written.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Slides {
    pub package: ProofPackage,
    /// Whether to give the frames alone.
    pub snippet: bool,
    /// With `None`, names are used where the trees need them to fit.
    pub brevity: Option<Brevity>,
}

#[derive(Default)]
pub(super) struct Slide {
    pub notes: Vec<String>,
    pub tree: Inference,
    pub legend: Vec<Vec<Inference>>,
    /// How many judgments of its tree it shows.
    shown: usize,
    /// How much it has to shrink to fit; 1 or more if it need not.
    pub scale: f32,
}

struct Deck<'a> {
    options: Slides,
    names: &'a Names,
    /// The levels of brevity to try on each slide, in order.
    levels: Vec<usize>,
    frames: String,
}

/// A step's tree without some of the rules that only pass the step down, and folded above a depth.
fn abridged(figure: &Figure, skipped: usize, depth: usize) -> Figure {
    let dots = |text: String| vec![Token::new(text, Class::Symbol)];
    let kept = |(index, drawn): (usize, &Drawn)| match index {
        1 if skipped > 0 => Drawn {
            judgment: dots(format!("⋮ {}", counted(skipped as u64, "rule"))),
            children: vec![skipped + 1],
            ..Drawn::default()
        },
        _ if (1..=skipped).contains(&index) || drawn.depth > depth => Drawn::default(),
        _ if drawn.depth == depth && !drawn.children.is_empty() => Drawn {
            children: Vec::new(),
            elided: dots("⋮".into()),
            ..drawn.clone()
        },
        _ => drawn.clone(),
    };
    Figure {
        nodes: figure.nodes.iter().enumerate().map(kept).collect(),
    }
}

impl Deck<'_> {
    fn new<'a>(options: Slides, names: &'a Names, trees: &[Opened]) -> Deck<'a> {
        let brevity = options
            .brevity
            .unwrap_or_else(|| Opened::brevity(trees, names, PAGE));
        let level = Brevity::LEVELS.iter().position(|level| *level == brevity);
        let mut levels = vec![level.unwrap_or(2)];
        if options.brevity.is_none() {
            levels.extend([3, 2 - levels[0]]);
        }
        Deck {
            options,
            names,
            levels,
            frames: String::new(),
        }
    }

    fn slide(
        &self,
        figure: Figure,
        marked: Option<usize>,
        level: usize,
        notes: &[String],
    ) -> Slide {
        let page = Page {
            nests: self.options.package == ProofPackage::Ebproof,
            ..PAGE
        };
        let legend = self
            .names
            .legend([&figure], Brevity::LEVELS[level], limits::SLIDES);
        let lines = legend
            .into_iter()
            .map(|(name, body)| definition(name, body));
        let mut blocks = [Block::Tree(figure), Block::Lines(lines.collect())];
        blocks.iter_mut().for_each(break_long_words);
        let [Block::Tree(figure), Block::Lines(lines)] = &blocks else {
            return Slide::default();
        };
        let (tree, room) = (Fitter::whole(figure, page, marked), page.width - WHERE);
        let entries = lines.iter().map(|line| entry(line, room, page));
        let legend = in_rows(entries.collect(), room, page.metrics.gaps().0);
        let rows = legend
            .iter()
            .map(|row| row.iter().map(|entry| entry.height).fold(0.0, f32::max));
        let prose: usize = notes
            .iter()
            .map(|note| note.chars().count().div_ceil(80))
            .sum();
        // A tree that is too wide shrinks by itself, and so takes less height.
        let narrowed = (page.width / tree.width()).min(1.0);
        let height = tree.height * narrowed + rows.sum::<f32>() + 1.3 * prose as f32 + 1.5;
        Slide {
            scale: narrowed * (page.height / height).min(1.0),
            notes: notes.to_vec(),
            shown: figure.nodes.len(),
            tree,
            legend,
        }
    }

    /// The first slide that fits, or else the one that shrinks least. `attempt` makes the nth at a level of brevity,
    /// each with less on it than the one before.
    async fn best(
        &self,
        levels: &[usize],
        attempt: &mut dyn FnMut(usize, usize) -> Option<Slide>,
    ) -> Slide {
        let mut best = Slide::default();
        for level in levels {
            let mut number = 0;
            while best.scale < 1.0
                && let Some(slide) = attempt(*level, number)
            {
                // A little more room is not worth leaving more out.
                if slide.scale >= 1.0 || slide.scale > best.scale * 1.05 {
                    best = slide;
                }
                number += 1;
                pause().await;
            }
        }
        best
    }

    fn add(&mut self, title: &str, slide: &Slide) {
        self.frames += &beamer::frame(title, slide, self.options.package);
    }

    /// The one slide of something that has no tree.
    fn line(&mut self, tokens: Vec<Token>, notes: &[String]) {
        let slide = self.slide(Figure::line(tokens), None, self.levels[0], notes);
        self.add(&self.names.problem.language().title, &slide);
    }

    /// One slide with a whole tree, or as much of it as fits.
    async fn show(&mut self, opened: &Opened, title: &str, notes: &[String]) {
        let mut figure = Figure::default();
        let mut attempt = |level: usize, number: usize| {
            if number == 0 {
                figure = Figure::new(
                    &opened.tree,
                    opened.root,
                    self.names,
                    Style::screen(Brevity::LEVELS[level]),
                );
            }
            let chain = figure
                .nodes
                .iter()
                .take_while(|drawn| drawn.children.len() == 1)
                .count();
            let wanted = number + chain.saturating_sub(LEVELS);
            let skipped = wanted.min(chain.saturating_sub(1));
            let depth = (skipped + LEVELS)
                .checked_sub(wanted - skipped)
                .filter(|depth| *depth > skipped)?;
            Some(self.slide(abridged(&figure, skipped, depth), None, level, notes))
        };
        let slide = self.best(&self.levels, &mut attempt).await;
        self.add(title, &slide);
    }

    /// The slide of a replay at one time.
    async fn frame(
        &self,
        replay: &mut Replay,
        tree: &Tree,
        time: usize,
        levels: &[usize],
        notes: &[String],
    ) -> Slide {
        let is_last = time == replay.frames();
        let mut attempt = |level: usize, number: usize| {
            let window = Window {
                framing: Framing {
                    level,
                    room: PAGE.width,
                },
                arrangement: Arrangement::Tree,
                size: (PAGE.width, PAGE.height * WINDOWS.get(number)?),
            };
            let frame = replay.frame(tree, self.names, time, window);
            let mut said = frame.discoveries.unwrap_or_default();
            said.extend(notes.iter().filter(|_| is_last).cloned());
            let is_goal = |drawn: &Drawn| drawn.id == frame.goal && !is_last;
            let marked = frame.figure.nodes.iter().rposition(is_goal);
            Some(self.slide(frame.figure, marked, level, &said))
        };
        self.best(levels, &mut attempt).await
    }

    /// A slide for each frame of a tree's replay. The last has the notes.
    async fn build(
        &mut self,
        Opened { mut tree, root, .. }: Opened,
        title: &str,
        notes: &[String],
    ) {
        let replay = &mut Replay::new(&mut tree, root);
        let last = replay.frames();
        // More names are worth having if more of the finished tree is then in view.
        if let [2, 3, ..] = self.levels[..] {
            let usual = self.frame(replay, &tree, last, &[2], notes).await.shown;
            if self.frame(replay, &tree, last, &[3], notes).await.shown > usual {
                self.levels.swap(0, 1);
            }
        }
        for time in (1..last.min(limits::SLIDES)).chain([last]) {
            let slide = self.frame(replay, &tree, time, &self.levels, notes).await;
            self.add(title, &slide);
        }
    }

    /// Builds a lone tree if `replays`, and else gives a slide to each.
    async fn finished(mut self, mut trees: Vec<Opened>, replays: bool, notes: &[String]) -> String {
        let language = self.names.problem.language();
        let title = |opened: &Opened| match &opened.heading {
            Some(heading) => format!("{}: {heading}", language.title),
            None => language.title.clone(),
        };
        if let Some(opened) = trees.pop_if(|_| replays) {
            let title = title(&opened);
            self.build(opened, &title, notes).await;
        }
        for (index, opened) in trees.iter().enumerate() {
            let notes = if index + 1 == trees.len() { notes } else { &[] };
            self.show(opened, &title(opened), notes).await;
        }
        beamer::deck(&self.frames, self.options.package, self.options.snippet)
    }
}

/// Drops the trees past the limit, and says how many of `all` there is no slide for.
fn cut_short(trees: &mut Vec<Opened>, all: u64, noun: &str) -> Option<String> {
    trees.truncate(limits::SLIDES);
    let omitted = all.saturating_sub(trees.len() as u64);
    (omitted > 0).then(|| format!("Not shown: {} of {}.", grouped(omitted), counted(all, noun)))
}

impl Slides {
    /// All that a text comes to, or only one of its trees, counting from 1.
    pub fn of_response(self, response: &Response, tree: Option<u64>) -> String {
        match response {
            Response::Ran(_, run) => finish(self.of_run_paced(run, &Names::of(run), tree)),
            Response::Checked(report) => finish(self.of_report_paced(report, tree)),
        }
    }

    /// Builds a tree from `root` up.
    pub async fn of_tree_paced(self, tree: Tree, root: NodeId, names: &Names) -> String {
        let trees = vec![Opened {
            heading: None,
            tree,
            root,
        }];
        Deck::new(self, names, &trees)
            .finished(trees, true, &[])
            .await
    }

    /// Steps a run; or builds the tree of one step, or of a run that has no steps.
    pub async fn of_run_paced(self, run: &Run, names: &Names, step: Option<u64>) -> String {
        let explanation =
            explain(run).filter(|_| step.is_none_or(|number| Some(number) > run.steps()));
        let trail = explanation
            .as_ref()
            .map_or(&[][..], |explanation| &explanation.trail);
        let mut trees = opened_trees(run, step, trail, true)
            .await
            .unwrap_or_default();
        let steps = run.steps().filter(|_| step.is_none());
        let mut notes = Vec::from_iter(steps.and_then(|all| cut_short(&mut trees, all, "step")));
        notes.extend(step.is_none().then(|| format!("{}.", headline(run))));
        notes.extend(run.notes().map(String::from));
        notes.extend(explanation.map(|explanation| explanation.sentence));
        let mut deck = Deck::new(self, names, &trees);
        if trees.is_empty() {
            let brevity = Brevity::LEVELS[deck.levels[0]];
            deck.line(
                names.print(&run.problem.show(run.current()), ANY, brevity, &[], 250),
                &notes,
            );
        }
        deck.finished(trees, steps.is_none(), &notes).await
    }

    /// The trees of a checked claim. One that is not true is shown at once, so that no slide seems to vouch for it.
    pub async fn of_report_paced(self, report: &Report, only: Option<u64>) -> String {
        let names = Names::new(report.problem().clone());
        let wanted = |index: &usize| only.is_none_or(|number| number == *index as u64 + 1);
        let mut trees = Vec::new();
        for index in (0..report.tree_count()).filter(wanted).take(limits::SLIDES) {
            let Some(mut exhibit) = report.tree(index) else {
                continue;
            };
            if exhibit.marks.is_empty() {
                exhibit
                    .tree
                    .open_to_paced(exhibit.root, usize::MAX, 100)
                    .await;
            }
            trees.push(Opened {
                heading: exhibit.heading,
                tree: exhibit.tree,
                root: exhibit.root,
            });
        }
        let all = only.map_or(report.tree_count() as u64 + report.omitted(), |_| 1);
        let mut notes = Vec::from_iter(cut_short(&mut trees, all, "tree"));
        notes.push(report.sentence().into());
        notes.extend(report.remarks().iter().cloned());
        let mut deck = Deck::new(self, &names, &trees);
        if trees.is_empty() {
            deck.line(Vec::new(), &notes);
        }
        let replays = trees.len() == 1 && report.verdict() == Verdict::True;
        deck.finished(trees, replays, &notes).await
    }
}
