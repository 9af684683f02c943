//! Whether the rules derive a stated judgment, and what they have to show for it.

use super::reach::{Path, Reached, reach};
use super::report::Verdict;
use super::stated::Stated;
use crate::engine::{Answer, Configuration, Decision, Doubt, Problem, Proof, Search};
use crate::syntax::pasted::Arrow;
use std::rc::Rc;

/// What the rules have to show for a judgment.
pub(super) enum Evidence {
    /// The derivation of it or of what the rules give instead; or the failure of its goal.
    Proof(Proof),
    Steps(Path),
    Nothing,
}

pub(super) struct Finding {
    pub verdict: Verdict,
    pub problem: Rc<Problem>,
    pub stated: Stated,
    /// The result that the rules give: the stated one with its holes filled, or another.
    pub given: Option<Answer>,
    pub evidence: Evidence,
    pub doubt: Option<Doubt>,
}

impl Finding {
    /// The finding for the opposite claim, if the arrow is struck out.
    fn denied(self, arrow: Arrow) -> Finding {
        let verdict = match (arrow, self.verdict) {
            (Arrow::Not, Verdict::True) => Verdict::False,
            (Arrow::Not, Verdict::False) => Verdict::True,
            (_, verdict) => verdict,
        };
        Finding { verdict, ..self }
    }

    fn doubted(self, doubt: Option<Doubt>) -> Finding {
        let verdict = if matches!(doubt, Some(Doubt::Depends(_))) {
            Verdict::Depends
        } else {
            Verdict::Unknown
        };
        Finding {
            verdict,
            doubt,
            ..self
        }
    }

    fn shown_by(self, verdict: Verdict, proof: Proof) -> Finding {
        Finding {
            verdict,
            given: proof.answer(),
            evidence: Evidence::Proof(proof),
            ..self
        }
    }
}

/// Whether the rules derive a judgment. `problem` poses its goal.
pub(super) async fn find(
    problem: Rc<Problem>,
    stated: &Stated,
    arrow: Arrow,
    budget: u64,
) -> Finding {
    let finding = search(problem, stated, arrow, budget).await;
    match stated
        .opaque()
        .filter(|_| finding.verdict == Verdict::False)
    {
        Some(calculation) => finding.doubted(Some(Doubt::Depends(calculation.clone()))),
        None => finding.denied(arrow),
    }
}

async fn search(problem: Rc<Problem>, stated: &Stated, arrow: Arrow, budget: u64) -> Finding {
    let (grammar, goal) = (problem.grammar(), &problem.goal);
    let finding = Finding {
        verdict: Verdict::False,
        problem: problem.clone(),
        stated: stated.clone(),
        given: None,
        evidence: Evidence::Nothing,
        doubt: None,
    };
    let holds = if stated.asks() && arrow != Arrow::Not {
        Verdict::Asked
    } else {
        Verdict::True
    };
    if stated.star {
        let answer = |end: Configuration| Answer {
            read: end.read,
            ..Stated::reaching(grammar, goal, &end).answer()
        };
        return match reach(&problem, stated, arrow, budget).await {
            Reached::Yes(path, end) => Finding {
                verdict: holds,
                given: Some(answer(end)),
                evidence: Evidence::Steps(path),
                ..finding
            },
            Reached::No(end) => Finding {
                given: end.map(answer),
                ..finding
            },
            Reached::Unknown(doubt) => finding.doubted(doubt),
        };
    }
    let agrees = |proof: &Proof| {
        proof
            .answer()
            .is_some_and(|answer| stated.agrees(grammar, answer.form, &answer.outputs))
    };
    let wanted = stated.is_complete().then(|| stated.answer());
    problem.refresh();
    let (proof, settled) = match problem.decide_paced(goal, wanted.as_ref(), budget).await {
        Decision::Derived(proof) if wanted.is_some() => {
            return finding.shown_by(holds, proof);
        }
        Decision::Derived(proof) | Decision::Refuted(proof) => (proof, true),
        Decision::Undecided(proof) => (proof, false),
    };
    if agrees(&proof) {
        return finding.shown_by(holds, proof);
    }
    // A result with holes or new locations in it may be one that was not searched for.
    let loose = wanted.is_none() || grammar.has_locations();
    let all =
        (settled && loose && proof.answer().is_some()).then(|| problem.solve(goal, Search::All));
    match all.iter().flat_map(Proof::alternatives).find(agrees) {
        Some(other) => finding.shown_by(holds, other),
        None if settled => finding.shown_by(Verdict::False, proof),
        None => finding
            .shown_by(Verdict::Unknown, proof.clone())
            .doubted(proof.doubt().cloned()),
    }
}
