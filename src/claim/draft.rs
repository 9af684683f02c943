//! A pasted derivation with its judgments read: subderivations put in their places, and dots taken as assumptions.

use super::labels::Label;
use super::reader::{Reader, Refusal};
use super::stated::Stated;
use crate::limits;
use crate::pace::pause;
use crate::syntax::pasted::{Arrow, name_of};
use crate::syntax::{JudgmentId, JudgmentKind};
use crate::term::{Symbol, Term};
use crate::text::sketch::{Inference, Over};
use crate::text::{Diagnostic, Excerpt, Sketch, Span, grouped};
use rustc_hash::{FxHashMap, FxHashSet};

/// How a node is supported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Support {
    /// By a bar, and the premises over it.
    Rule,
    /// By nothing: it is an axiom with its bar left out, or an assumption.
    Bare,
    /// By dots or `\hypo`.
    Assumption,
}

pub(super) struct DraftNode {
    /// Never empty.
    pub readings: Vec<Stated>,
    pub arrow: Arrow,
    pub support: Support,
    pub label: Label,
    pub premises: Vec<usize>,
    pub span: Span,
}

/// The root is first, and each node comes before its premises.
#[derive(Default)]
pub(super) struct Draft {
    pub name: Option<String>,
    pub nodes: Vec<DraftNode>,
}

fn is_dots(text: &str) -> bool {
    // Stepladder's own dots say how many nodes they stand for.
    let rest = text.trim_start_matches(['⋮', '⋯', '…', '.', '·', ':', ' ']);
    let dots = text.len() - rest.len();
    dots > 0
        && rest
            .chars()
            .all(|digit| digit.is_ascii_digit() || ", ".contains(digit))
        && (rest.is_empty() || text.starts_with('⋮'))
}

/// Whether a text is a customary name for a derivation, such as 𝒟₁.
fn is_derivation_name(text: &str) -> bool {
    ["D", "E", "Π", "π", "Φ", "Δ", "∇"].contains(&Symbol::parts(text).0)
}

fn squeezed(text: &Excerpt) -> String {
    text.cleaned().split_whitespace().collect()
}

/// A part of a sketch that is still to be read.
struct Task {
    inference: usize,
    parent: Option<usize>,
}

struct Drafter<'a> {
    sketch: &'a Sketch,
    /// The root of each tree that has a name.
    parts: FxHashMap<Symbol, usize>,
    /// The inferences that have been read, of all the drafts.
    count: usize,
}

impl Drafter<'_> {
    fn part_named(&self, inference: &Inference) -> Option<usize> {
        let is_leaf = inference.premises.is_empty()
            && inference.over != Over::Bar
            && inference.text.len() < 40;
        self.parts
            .get(&name_of(is_leaf.then(|| inference.text.cleaned())?.trim()))
            .copied()
    }

    fn spend(&mut self, place: Span) -> Result<(), Diagnostic> {
        self.count += 1;
        if self.count <= limits::PASTED_NODES {
            return Ok(());
        }
        let limit = grouped(limits::PASTED_NODES as u64);
        let message = format!(
            "this has more than the limit of {limit} nodes, or has a subderivation inside itself"
        );
        Err(Diagnostic::error(place, message))
    }

    /// An inference, or the subderivation that it only names and repeats the conclusion of.
    fn resolved(&mut self, mut index: usize) -> Result<usize, Diagnostic> {
        loop {
            let inference = &self.sketch.inferences[index];
            self.spend(inference.place)?;
            let repeats = |part: &usize| {
                inference.labels.is_empty()
                    && squeezed(&self.sketch.inferences[*part].text) == squeezed(&inference.text)
            };
            let part = match inference.premises[..] {
                [only] => self
                    .part_named(&self.sketch.inferences[only])
                    .filter(repeats),
                _ => self.part_named(inference),
            };
            match part {
                Some(part) => index = part,
                None => return Ok(index),
            }
        }
    }

    /// The premises of an inference, and whether there are dots among them.
    fn premises(&mut self, inference: &Inference) -> Result<(Vec<usize>, bool), Diagnostic> {
        let (mut premises, mut dots) = (Vec::new(), false);
        let mut pending: Vec<usize> = inference.premises.iter().rev().copied().collect();
        while let Some(index) = pending.pop() {
            let index = self.resolved(index)?;
            let premise = &self.sketch.inferences[index];
            let text = premise.text.cleaned();
            let unnamed = premise.premises.is_empty() && is_derivation_name(text.trim());
            if text.trim().is_empty() || is_dots(text.trim()) || unnamed {
                dots |= !text.trim().is_empty();
                pending.extend(premise.premises.iter().rev());
            } else {
                premises.push(index);
            }
        }
        Ok((premises, dots))
    }
}

/// What a text in a tree says.
enum Said {
    Judgment(Vec<Stated>, Arrow, Span),
    Condition(Excerpt),
}

impl Reader {
    /// The trees of a sketch that are not parts of others.
    pub(super) async fn drafts(&mut self, sketch: &Sketch) -> Result<Vec<Draft>, Refusal> {
        let named = |name: &Excerpt| name_of(name.cleaned().trim());
        let parts = sketch
            .drawings
            .iter()
            .filter_map(|drawing| Some((named(drawing.name.as_ref()?), drawing.root)));
        let mut drafter = Drafter {
            sketch,
            parts: parts.collect(),
            count: 0,
        };
        let used: FxHashSet<usize> = sketch
            .inferences
            .iter()
            .filter_map(|leaf| drafter.part_named(leaf))
            .collect();
        let mut drafts = Vec::new();
        let all_used = sketch
            .drawings
            .iter()
            .all(|drawing| used.contains(&drawing.root));
        for drawing in sketch
            .drawings
            .iter()
            .filter(|drawing| all_used || !used.contains(&drawing.root))
        {
            let mut draft = self.draft(&mut drafter, drawing.root).await?;
            draft.name = drawing.name.as_ref().map(|name| name.to_string());
            drafts.push(draft);
        }
        Ok(drafts)
    }

    async fn draft(&mut self, drafter: &mut Drafter<'_>, root: usize) -> Result<Draft, Refusal> {
        let (mut draft, sketch) = (Draft::default(), drafter.sketch);
        let mut pending = vec![Task {
            inference: drafter.resolved(root)?,
            parent: None,
        }];
        let mut among = self.among.clone();
        while let Some(Task { inference, parent }) = pending.pop() {
            pause().await;
            let inference = &sketch.inferences[inference];
            let (premises, dots) = drafter.premises(inference)?;
            let mut text = inference.text.cleaned();
            // Dots or a name may stand straight over a judgment, with no bar between.
            let first = text.split_once('\n').map(|(first, _)| first.trim());
            let topped = first.is_some_and(|first| is_dots(first) || is_derivation_name(first));
            if topped {
                text = text.part(text.split_once('\n').map_or("", |(_, rest)| rest));
            }
            let support = match inference.over {
                _ if dots || topped => Support::Assumption,
                _ if !premises.is_empty() => Support::Rule,
                Over::Bar => Support::Rule,
                Over::Nothing => Support::Bare,
                Over::Hypothesis => Support::Assumption,
            };
            if text.trim().is_empty() {
                return Err(Diagnostic::error(
                    inference.place,
                    "this bar has no conclusion under it",
                )
                .into());
            }
            let mut owner = parent;
            for said in self
                .said(&text, &among, parent.is_some(), support == Support::Bare)
                .await?
            {
                match (said, parent) {
                    (Said::Judgment(readings, arrow, span), _) => {
                        let mut label = Label::default();
                        inference
                            .labels
                            .iter()
                            .for_each(|text| label.add(self.language(), &text.cleaned()));
                        match parent {
                            Some(parent) => {
                                let id = draft.nodes.len();
                                draft.nodes[parent].premises.push(id);
                            }
                            None => among = self.semantics_of(readings[0].judgment).1.clone(),
                        }

                        owner = Some(draft.nodes.len());
                        draft.nodes.push(DraftNode {
                            readings,
                            arrow,
                            support,
                            label,
                            premises: Vec::new(),
                            span,
                        });
                    }
                    (Said::Condition(condition), Some(parent)) => {
                        draft.nodes[parent].label.conditions.push(condition)
                    }
                    (Said::Condition(_), None) => {}
                }
            }
            pending.extend(premises.into_iter().rev().map(|inference| Task {
                inference,
                parent: owner,
            }));
        }
        Ok(draft)
    }

    /// What the text at a node says: one thing, or for a leaf perhaps one on each line or between wide spaces.
    async fn said(
        &mut self,
        text: &Excerpt,
        among: &[JudgmentId],
        is_premise: bool,
        is_leaf: bool,
    ) -> Result<Vec<Said>, Refusal> {
        let refusal = match self.one_said(text, among, is_premise).await {
            Ok(said) => return Ok(vec![said]),
            Err(refusal) => refusal,
        };
        let (mut all, mut unread) = (Vec::new(), Excerpt::default());
        let lines: Vec<&str> = text.lines().collect();
        if !is_leaf || !(2..=limits::SYMBOLS).contains(&lines.len()) {
            return Err(refusal);
        }
        for line in lines {
            unread.join("\n", &text.part(line));
            if let Ok(said) = self.one_said(&unread, among, is_premise).await {
                all.push(said);
                unread = Excerpt::default();
            }
        }
        if unread.is_empty() {
            Ok(all)
        } else {
            Err(refusal)
        }
    }

    async fn one_said(
        &mut self,
        text: &Excerpt,
        among: &[JudgmentId],
        is_premise: bool,
    ) -> Result<Said, Refusal> {
        let grammar = &self.rules.language.clone().grammar;
        let relations = |ids: &[JudgmentId]| -> Vec<JudgmentId> {
            let kept = |id: &JudgmentId| {
                !is_premise || grammar.judgment(*id).kind != JudgmentKind::Function
            };
            ids.iter().copied().filter(kept).collect()
        };
        let pasted = self.pasted(text).await?;
        let link = match pasted
            .judgment(&relations(among))
            .await
            .map_err(|error| text.locate(error))
        {
            Ok(link) => link,
            Err(error) if !is_premise => {
                return Err(self.misplaced(text).await.unwrap_or(error).into());
            }
            Err(_)
                if pasted.conditions().await.is_ok_and(|readings| {
                    !readings.iter().all(|term: &Term| term.height() == 0)
                }) =>
            {
                return Ok(Said::Condition(text.clone()));
            }
            // A judgment of another semantics is read, so that the node below it can be marked.
            Err(error) => pasted
                .judgment(&relations(&self.among))
                .await
                .map_err(|_| error)?,
        };
        drop(pasted);
        let readings = self.stated(text, &link, false).await?;
        Ok(Said::Judgment(readings, link.arrow, text.trimmed().span()))
    }
}
