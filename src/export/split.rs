//! Cuts a tree that is too wide or too tall for a page of text or SVG into named subderivations.

use super::{Block, Page, document::definition};
use crate::notation::{Bar, Drawn, Figure};
use crate::pace::pause;
use crate::syntax::{Class, Token};

/// How a premise stands in the tree of its conclusion.
#[derive(Clone, Copy, PartialEq)]
enum Cut {
    Whole,
    /// As its conclusion under a name.
    Named,
    NameAlone,
}

async fn cuts(figure: &Figure, page: Page) -> Vec<Cut> {
    let (gap, line) = (page.metrics.gaps().0, page.metrics.line_height());
    let mut own: Vec<(f32, f32, f32)> = Vec::new();
    for drawn in &figure.nodes {
        own.push(page.measure(drawn));
        pause().await;
    }
    let mut cuts = vec![Cut::Whole; own.len()];
    let mut sizes = vec![(0.0f32, 0.0f32); own.len()];
    for (index, drawn) in figure.nodes.iter().enumerate().rev() {
        let (width, height, label) = own[index];
        for &child in drawn
            .children
            .iter()
            .filter(|child| !figure.nodes[**child].children.is_empty())
        {
            if sizes[child].1 + height > page.height {
                (cuts[child], sizes[child]) = (Cut::Named, (own[child].0, own[child].1 + line));
            }
        }
        let across = |sizes: &[(f32, f32)]| {
            drawn
                .children
                .iter()
                .map(|child| sizes[*child].0 + gap)
                .sum::<f32>()
                - gap
        };
        for cut in [Cut::Named, Cut::NameAlone] {
            while across(&sizes) + label > page.width {
                let after = |child: usize| {
                    if cut == Cut::Named {
                        (own[child].0, own[child].1 + line)
                    } else {
                        (2.0 * line, line)
                    }
                };
                let saving = |child: &usize| sizes[*child].0 - after(*child).0;
                let worth = |child: &usize| {
                    saving(child) > 0.0
                        && (cut == Cut::NameAlone || !figure.nodes[*child].children.is_empty())
                };
                let Some(child) = drawn
                    .children
                    .iter()
                    .copied()
                    .filter(worth)
                    .max_by(|one, other| saving(one).total_cmp(&saving(other)))
                else {
                    break;
                };
                (cuts[child], sizes[child]) = (cut, after(child));
            }
        }
        let above = drawn
            .children
            .iter()
            .map(|child| sizes[*child].1)
            .fold(0.0, f32::max);
        sizes[index] = (width.max(across(&sizes)) + label, height + above);
    }
    cuts
}

/// A document's blocks, with each tree in parts that fit the page, unless `keeps` wants it in one piece.
pub(super) async fn fitted(
    whole: Vec<Block>,
    page: Page,
    keeps: &dyn Fn(&mut Figure) -> bool,
) -> Vec<Block> {
    let (mut blocks, mut count) = (Vec::new(), 0);
    for block in whole {
        let Block::Tree(mut figure) = block else {
            blocks.push(block);
            continue;
        };
        if keeps(&mut figure) {
            blocks.push(Block::Tree(figure));
            continue;
        }
        let cuts = cuts(&figure, page).await;
        let mut parts = std::collections::VecDeque::from([(0, None)]);
        while let Some((root, name)) = parts.pop_front() {
            let mut nodes: Vec<Drawn> = Vec::new();
            let mut pending: Vec<(usize, Option<usize>)> = vec![(root, None)];
            while let Some((index, parent)) = pending.pop() {
                let (drawn, at) = (&mut figure.nodes[index], nodes.len());
                let depth = parent.map_or(0, |parent| nodes[parent].depth + 1);
                if let Some(parent) = parent {
                    nodes[parent].children.push(at);
                }
                if index == root || cuts[index] == Cut::Whole {
                    pending.extend(
                        drawn
                            .children
                            .drain(..)
                            .rev()
                            .map(|child| (child, Some(at))),
                    );
                    nodes.push(Drawn {
                        depth,
                        ..std::mem::take(drawn)
                    });
                    continue;
                }
                count += 1;
                let name = Token::new(format!("𝒟{count}"), Class::Metavariable);
                parts.push_back((index, Some(name.clone())));
                nodes.push(match cuts[index] {
                    Cut::Named => Drawn {
                        depth,
                        judgment: drawn.judgment.clone(),
                        elided: vec![name],
                        bar: Bar::Dashed,
                        ..Drawn::default()
                    },
                    _ => Drawn {
                        depth,
                        judgment: vec![name],
                        ..Drawn::default()
                    },
                });
            }
            blocks.push(match name {
                Some(name) => Block::Part(definition(name, Vec::new()), Figure { nodes }),
                None => Block::Tree(Figure { nodes }),
            });
            pause().await;
        }
    }
    blocks
}
