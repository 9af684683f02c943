//! Trees that are too wide for their room, and folds that are given by position.

use crate::layouts::clash;
use crate::support::*;
use stepladder::notation::*;
use stepladder::syntax::{Class, Token, unicode};

fn words(random: &mut fastrand::Rng, most: usize) -> Vec<Token> {
    let word = |_| {
        [
            Token::new("word", Class::Name),
            Token::new(" ", Class::Space),
        ]
    };
    let mut tokens: Vec<Token> = (0..random.usize(1..=most)).flat_map(word).collect();
    tokens.pop();
    tokens
}

fn grow(figure: &mut Figure, random: &mut fastrand::Rng, depth: usize) -> usize {
    let (index, bare) = (figure.nodes.len(), depth > 0 && random.u8(..5) == 0);
    let judgment = words(random, 14);
    figure.nodes.push(Drawn {
        id: index,
        depth,
        judgment,
        ..Drawn::default()
    });
    if !bare {
        let children = (0..random.usize(..=4 - depth))
            .map(|_| grow(figure, random, depth + 1))
            .collect();
        let node = &mut figure.nodes[index];
        (node.children, node.bar, node.label) = (children, Bar::Solid, "(rule)".into());
        node.conditions = (0..random.usize(..3)).map(|_| words(random, 8)).collect();
        if node.children.is_empty() && random.bool() {
            node.elided = vec![Token::new("⋮ 12", Class::Symbol)];
        }
    }
    index
}

#[test]
fn a_random_tree_fits_its_room_with_each_premise_on_its_own_bar() {
    let mut tied = 0;
    for seed in 0..300 {
        let (mut random, mut figure) = (fastrand::Rng::with_seed(seed), Figure::default());
        grow(&mut figure, &mut random, 0);
        let room = random.u8(35..90).into();
        let layout = Layout::new(&figure, Arrangement::Tree, room, &Typeset);
        assert_eq!(clash(&figure, &layout), None, "seed {seed}");
        assert!(
            layout.width <= room,
            "seed {seed}: {} in {room}",
            layout.width
        );
        for (index, (drawn, node)) in figure.nodes.iter().zip(&layout.nodes).enumerate() {
            let (tie, (left, _, length)) = (
                layout.tie(&figure, index, &Typeset),
                node.bar.unwrap_or_default(),
            );
            tied += usize::from(!tie.is_empty());
            for premise in drawn.children.iter().map(|premise| &layout.nodes[*premise]) {
                let (start, end) = (premise.x - node.x, premise.x + premise.width - node.x);
                let bottom = premise.y + premise.height - node.y;
                let holds = |stroke: &Stroke| {
                    (stroke.y - bottom).abs() < 0.01 && (start..=end).contains(&stroke.x)
                };
                let over = start >= left - 0.01 && end <= left + length + 0.01;
                let raised = premise.y < layout.nodes[drawn.children[0]].y;
                assert!(
                    bottom < 0.0 && if raised { tie.iter().any(holds) } else { over },
                    "seed {seed}, node {index}"
                );
            }
        }
    }
    assert!(tied > 100, "{tied}");
}

fn factorial(state: &str) -> (Tree, Names) {
    let run = run(&language("while"), &request("big", FACTORIAL, state));
    (
        Tree::new(run.problem.clone(), run.proof().unwrap()),
        Names::of(&run),
    )
}

#[test]
fn the_whole_factorial_fits_a_laptop_and_is_stacked_only_as_it_must_be() {
    let ((mut tree, names), size) = (factorial("x = 3"), (60.0, 23.5));
    let framing = first_view(&mut tree, (0, 0), &names, 0..=3, Arrangement::Tree, size);
    let figure = Figure::new(
        &tree,
        0,
        &names,
        Style::screen(Brevity::LEVELS[framing.level]),
    );
    assert_eq!(figure.nodes.len(), 11);
    let set = |room| Layout::new(&figure, Arrangement::Tree, room, &Typeset);
    let (fitted, natural) = (set(framing.room), set(f32::INFINITY));
    assert_has(&unicode(&figure.nodes[0].judgment), "→ [x ↦ 1, y ↦ 6]");
    assert!(
        fitted.width <= size.0 * SHRINK
            && fitted.height <= size.1 * SHRINK
            && natural.width > size.0
    );
    assert_eq!(set(natural.width + 0.01), natural);
    let wide = (natural.width * 1.2, size.1);
    assert_eq!(
        set(Layout::best_room(&figure, wide, 1.1, &Typeset).0),
        natural
    );
}

#[test]
fn folds_carry_over_to_a_tree_of_another_shape() {
    let (mut tree, _) = factorial("x = 2");
    tree.open_to(0, usize::MAX, 100);
    assert_eq!(tree.folds(0), "1-11");
    let body = tree.along(0, &[1, 0]);
    assert_eq!(tree.places_to(body), [1, 0]);
    tree.set_open(body, false);
    assert_eq!(tree.folds(0), "1-10");

    let (mut longer, _) = factorial("x = 3");
    longer.open_to(0, usize::MAX, 100);
    longer.refold(0, &tree.folds(0));
    assert_eq!(longer.folds(0), "1-1011");
    for damaged in ["....1", "111111111111", "0-0-.1.1"] {
        longer.refold(0, damaged);
    }
    assert_eq!(longer.folds(0), "0");
}

#[test]
fn a_way_up_gives_the_number_that_leads_along_it() {
    let (mut tree, _) = factorial("x = 5");
    for number in 0..19 {
        let way = tree.way_to(number);
        assert_eq!(tree.number_along(&way), number);
    }
}
