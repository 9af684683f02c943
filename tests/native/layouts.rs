//! In every example, at every step, fold and frame of a replay, no line runs into a line or a bar.

use crate::support::*;
use std::rc::Rc;
use stepladder::engine::{Problem, Run};
use stepladder::language::Language;
use stepladder::notation::*;
use stepladder::syntax::{Class, Token, unicode};

/// The tree's box in ems of readable type: in a window of 1280 by 720, and on a phone.
const LAPTOP: (f32, f32) = (60.0, 20.5);
const PHONE: (f32, f32) = (23.0, 26.0);
const SCREENS: [(Arrangement, (f32, f32)); 3] = [
    (Arrangement::Tree, LAPTOP),
    (Arrangement::Outline, PHONE),
    (Arrangement::Tree, PHONE),
];
/// The steps of a run that are looked at.
const STEPS: usize = 60;

/// A line or a bar: its left, top, right and bottom, and what to call it.
struct Ink(f32, f32, f32, f32, String);

fn ink(placed: &Placed) -> Vec<Ink> {
    // Letters fill the middle em of their line.
    let text = |line: &Line, size: f32| {
        let (left, middle) = (
            placed.x + line.x,
            placed.y + line.y + size * Typeset.line_height() / 2.0,
        );
        let right = left + size * Typeset.line_width(&line.tokens);
        Ink(
            left,
            middle - size / 2.0,
            right,
            middle + size / 2.0,
            unicode(&line.tokens),
        )
    };
    let bar = placed.bar.map(|(x, y, length)| {
        let (x, y) = (placed.x + x, placed.y + y);
        Ink(x, y - 0.04, x + length, y + 0.04, "a bar".into())
    });
    let small = placed
        .label
        .iter()
        .chain(&placed.elided)
        .map(|line| text(line, SMALL));
    placed
        .lines
        .iter()
        .map(|line| text(line, 1.0))
        .chain(small)
        .chain(bar)
        .collect()
}

const TIE: &str = "a tie";

/// The first two parts that overlap, or a part that lies outside the layout.
pub fn clash(figure: &Figure, layout: &Layout) -> Option<String> {
    let mut parts: Vec<Ink> = layout.nodes.iter().flat_map(ink).collect();
    for (index, placed) in layout.nodes.iter().enumerate() {
        for stroke in layout.tie(figure, index, &Typeset) {
            // It ends on its own bar.
            let (x, y) = (placed.x + stroke.x, placed.y + stroke.y);
            parts.push(Ink(
                x - 0.1,
                y - 0.1,
                x + stroke.width + 0.1,
                y + stroke.height - 0.05,
                TIE.into(),
            ));
        }
    }
    parts.sort_by(|upper, lower| upper.1.total_cmp(&lower.1));
    parts.iter().enumerate().find_map(|(at, part)| {
        if part.0.min(part.1) < -0.01
            || part.2 > layout.width + 0.01
            || part.3 > layout.height + 0.01
        {
            return Some(format!("`{}` is outside", part.4));
        }
        let mut level = parts[at + 1..].iter().take_while(|other| other.1 < part.3);
        let other = level.find(|other| {
            other.0 < part.2 && part.0 < other.2 && (part.4 != TIE || other.4 != TIE)
        })?;
        Some(format!("`{}` overlaps `{}`", part.4, other.4))
    })
}

/// A tree as the page first shows it on some screen.
struct Sight<'a> {
    title: String,
    tree: Tree,
    names: &'a Names,
    window: Window,
}

impl Sight<'_> {
    fn figure(&self) -> Figure {
        let style = Style::screen(Brevity::LEVELS[self.window.framing.level]);
        Figure::new(&self.tree, 0, self.names, style)
    }

    fn assert_clear(&self, when: &str) {
        let Window {
            framing,
            arrangement,
            ..
        } = self.window;
        let figure = self.figure();
        let layout = Layout::new(&figure, arrangement, framing.room, &Typeset);
        assert_eq!(clash(&figure, &layout), None, "{}, {when}", self.title);
    }

    fn frames(&mut self) -> Vec<Frame> {
        let mut replay = Replay::new(&mut self.tree, 0);
        (1..=replay.frames())
            .map(|number| replay.frame(&self.tree, self.names, number, self.window))
            .collect()
    }
}

fn sight<'a>(
    title: String,
    mut tree: Tree,
    names: &'a Names,
    (arrangement, size): (Arrangement, (f32, f32)),
) -> Sight<'a> {
    let framing = first_view(
        &mut tree,
        (0, 0),
        names,
        0..=Brevity::LEVELS.len() - 1,
        arrangement,
        size,
    );
    let title = format!("{title}, as {arrangement:?} in {size:?}");
    Sight {
        title,
        tree,
        names,
        window: Window {
            framing,
            arrangement,
            size,
        },
    }
}

fn inference() -> Rc<Language> {
    load(&read("tests/browser/inference.sos"))
}

/// Shows the trees of every example that has steps, or of every one that has none.
fn for_each_sight(stepped: bool, mut check: impl FnMut(Sight)) {
    for language in languages().chain([inference()]) {
        for example in &language.examples {
            let problem: Rc<Problem> = problem(&language, &example.request);
            if problem.is_stepped() != stepped {
                continue;
            }
            let run = Run::new(problem.clone(), 20_000).finished();
            let names = Names::of(&run);
            let steps = run.steps_from(1).take(STEPS).map(|step| step.proof);
            for (number, proof) in (1..).zip(steps.chain(run.proof().cloned())) {
                for screen in SCREENS {
                    let title = format!("{}: {}, tree {number}", language.id, example.title);
                    check(sight(
                        title,
                        Tree::new(problem.clone(), &proof),
                        &names,
                        screen,
                    ));
                }
            }
        }
    }
}

/// Checks the first view, the tree opened wide, and that with each of its first nodes folded.
fn check_folds(mut sight: Sight, folds: usize) {
    sight.assert_clear("at first");
    sight.tree.open_to(0, usize::MAX, 100);
    sight.assert_clear("opened");
    let open = |id: &NodeId| sight.tree.node(*id).open;
    let open: Vec<NodeId> = sight
        .tree
        .visible(0)
        .into_iter()
        .filter(open)
        .take(folds)
        .collect();
    for id in open {
        sight.tree.set_open(id, false);
        sight.assert_clear(&format!("with node {id} folded"));
        sight.tree.set_open(id, true);
    }
}

#[test]
fn no_step_overlaps_however_it_is_folded() {
    for_each_sight(true, |sight| check_folds(sight, 4));
}

#[test]
fn no_tree_overlaps_however_it_is_folded() {
    for_each_sight(false, |sight| check_folds(sight, 40));
}

#[test]
fn every_frame_is_clear_and_has_the_root_and_its_goal_in_view() {
    for_each_sight(false, |mut sight| {
        let before = sight.figure();
        let (width, height) = sight.window.size;
        // A tree that stands on a phone may have to be set smaller, and an outline never does.
        let slack = match sight.window.arrangement {
            Arrangement::Tree if sight.window.size == PHONE => 2.0,
            Arrangement::Tree => SQUEEZE + 0.001,
            Arrangement::Outline => 1.001,
        };
        for (number, frame) in (1..).zip(sight.frames()) {
            let place = format!("{}, frame {number}", sight.title);
            let Frame {
                figure,
                layout,
                parts,
                goal,
                ..
            } = frame;
            assert_eq!(clash(&figure, &layout), None, "{place}");
            let shown = |id: NodeId| {
                figure
                    .nodes
                    .iter()
                    .zip(&parts)
                    .any(|(drawn, part)| drawn.id == id && *part != Part::Gap)
            };
            assert!(shown(0) && shown(goal), "{place}");
            assert!(
                layout.width <= width * slack && layout.height <= height * slack,
                "{place} is {} by {}",
                layout.width,
                layout.height
            );
        }
        assert_eq!(sight.figure(), before, "a replay leaves the folds alone");
    });
}

#[test]
fn an_open_goal_has_the_names_that_it_has_when_settled() {
    let names_in = |tokens: &[Token]| -> Vec<String> {
        let named = tokens
            .iter()
            .filter(|token| token.class == Class::Abbreviation);
        named.map(|token| token.text.clone()).collect()
    };
    let keywords = |tokens: &[Token]| {
        tokens
            .iter()
            .filter(|token| token.class == Class::Keyword)
            .count()
    };
    for_each_sight(false, |mut sight| {
        let style = Style::screen(Brevity::LEVELS[sight.window.framing.level]);
        // An inference changes its goals as it learns.
        for frame in sight
            .frames()
            .into_iter()
            .filter(|frame| frame.discoveries.is_none())
        {
            let nodes = frame.figure.nodes.iter().zip(&frame.parts);
            for (open, _) in
                nodes.filter(|(drawn, part)| drawn.id == frame.goal && **part == Part::Open)
            {
                let settled = Figure::draw(sight.tree.node(open.id), sight.names, style).judgment;
                // What stands before the first `?` is all input.
                let given = open
                    .judgment
                    .split(|token| token.text == "?")
                    .next()
                    .unwrap();
                assert!(
                    names_in(&settled).starts_with(&names_in(given)),
                    "{}: {} becomes {}",
                    sight.title,
                    unicode(&open.judgment),
                    unicode(&settled)
                );
                // A phrase that was written out would bring keywords of its own.
                assert!(
                    keywords(&open.judgment) <= keywords(&settled),
                    "{}: {}",
                    sight.title,
                    unicode(&open.judgment)
                );
            }
        }
    });
}

fn while_frames(program: &str, state: &str) -> Vec<Vec<String>> {
    let run = run(&language("while"), &request("big", program, state));
    let (tree, names) = (
        Tree::new(run.problem.clone(), run.proof().unwrap()),
        Names::of(&run),
    );
    let lines = |frame: Frame| {
        frame
            .figure
            .nodes
            .iter()
            .map(|drawn| unicode(&drawn.judgment))
            .collect()
    };
    sight(String::new(), tree, &names, SCREENS[0])
        .frames()
        .into_iter()
        .map(lines)
        .collect()
}

#[test]
fn the_factorial_is_replayed_with_its_loop_named() {
    let frames = while_frames(FACTORIAL, "x = 3");
    assert_eq!(frames.len(), 22);
    let mut lines = frames.iter().flatten();
    assert_eq!(
        lines.find(|line| line.contains("while") || line.contains('⋮')),
        None
    );
    assert_eq!(
        frames[3],
        [
            "⟨y := 1; W, [x ↦ 3]⟩ → ?",
            "⟨y := 1, [x ↦ 3]⟩ → s₁",
            "⟨W, s₁⟩ → ?"
        ]
    );
}

#[test]
fn a_long_way_to_the_goal_is_cut_in_its_middle() {
    let frames = while_frames("while 1 <= x do x := x - 1", "x = 30");
    let deepest = &frames[90];
    assert!(
        deepest[0].ends_with("[x ↦ 30]⟩ → ?") && deepest.last().unwrap().ends_with("[x ↦ 0]⟩ → ?"),
        "{deepest:?}"
    );
    let gap = deepest
        .iter()
        .find_map(|line| line.strip_prefix("⋮ ")?.strip_suffix(" open goals"))
        .unwrap();
    let open = deepest.iter().filter(|line| line.ends_with('?')).count();
    assert_eq!(gap.parse::<usize>().unwrap() + open, 31);
}

#[test]
fn an_inference_is_replayed_with_its_unknowns() {
    let run = run(&inference(), &request("", "λf. λx. f (x + 1)", ""));
    let (tree, names) = (
        Tree::new(run.problem.clone(), run.proof().unwrap()),
        Names::of(&run),
    );
    let told = |frame: Frame| {
        let nodes = &frame.figure.nodes;
        let goal = nodes.iter().find(|drawn| drawn.id == frame.goal).unwrap();
        let solvers = nodes
            .iter()
            .filter(|drawn| frame.solvers.contains(&drawn.id));
        let marked: String = solvers
            .map(|drawn| format!("\n    marked: {}", drawn.label))
            .collect();
        let said: String = frame
            .discoveries
            .iter()
            .flatten()
            .map(|sentence| format!("\n    {sentence}"))
            .collect();
        format!("{}{said}{marked}", unicode(&goal.judgment))
    };
    let frames = sight(String::new(), tree, &names, SCREENS[0]).frames();
    insta::assert_snapshot!(frames.into_iter().map(told).collect::<Vec<_>>().join("\n"));
}

#[test]
fn an_overlap_is_noticed() {
    let figure = Figure::line(vec![Token::new("a line", Class::Name)]);
    let mut layout = Layout::new(&figure, Arrangement::Tree, 10.0, &Typeset);
    assert_eq!(clash(&figure, &layout), None);
    layout.nodes[0].bar = Some((0.0, 0.7, 1.0));
    assert_eq!(
        clash(&figure, &layout).unwrap(),
        "`a line` overlaps `a bar`"
    );
}
