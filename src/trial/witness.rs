//! The smallest queries that show what goes wrong in a mode.

use itertools::Itertools;

use super::Trials;
use super::loops::{self, Loop, LoopKind};
use super::machine::{Canonical, Link, Void};
use super::queries::{Mode, Query};
use super::run::{End, Run, finish};
use crate::program::Mark;

/// The steps that a query gets to show its course.
const BUDGET: u64 = 3_000;

/// A mode is given up after this many queries that ran out of steps, or that were void.
const UNFINISHED: usize = 8;
const VOID: usize = 6;

/// The most variants of a witness that are run to see whether it is far-fetched.
const VARIANTS: usize = 12;

#[derive(Clone, Debug)]
pub struct Witness {
    /// As it can be pasted at the top level.
    pub query: String,
    /// It leaves a `?` argument unbound.
    pub leaves_optional_unbound: bool,
    /// Only an assumed type lets in one of its arguments, such as a negative number.
    pub is_far_fetched: bool,
    pub outcome: Outcome,
}

#[derive(Clone, Debug)]
pub enum Outcome {
    /// It is proved not to end, and its new answers had dried up.
    Loops(Loop),
    /// It is proved not to end, and new answers were still coming in the second half of the run.
    Enumerates(Loop),
    /// An instantiation error or a type error, with the goal that raised it and the calls around that.
    Raises { error: Canonical, trace: Vec<Link> },
    /// An answer leaves a goal waiting.
    Waits,
}

impl Outcome {
    /// As reports spell it.
    pub fn name(&self) -> &'static str {
        match self {
            Outcome::Loops(_) => "loops",
            Outcome::Enumerates(_) => "enumerates",
            Outcome::Raises { .. } => "raises",
            Outcome::Waits => "waits",
        }
    }

    /// Whether this shows a fault that an earlier outcome does not.
    fn adds_to(&self, earlier: &Outcome) -> bool {
        match (self, earlier) {
            (Outcome::Loops(new), Outcome::Loops(old)) => new.is_barren && !old.is_barren,
            (Outcome::Raises { error, trace }, Outcome::Raises { error: old, trace: old_trace }) => {
                error.functor() != old.functor() || trace.first() != old_trace.first()
            }
            _ => self.name() != earlier.name(),
        }
    }
}

impl Trials<'_> {
    /// The smallest witness of each fault that was found. Those with every `?` argument bound are
    /// preferred and come first, the far-fetched among them last; the order is otherwise by size.
    pub fn witnesses(&self, mode: &Mode) -> Vec<Witness> {
        let is_loose = |query: &Query| query.has(mode, Mark::Either, false);
        let mut found = Vec::<Witness>::new();
        let (tight, loose): (Vec<_>, Vec<_>) = self.queries(mode).into_iter().partition(|query| !is_loose(query));
        let is_far_fetched = |query: &Query| query.is_far_fetched(mode, self.code.program);
        let (far_fetched, plain) = tight.into_iter().partition(is_far_fetched);
        for queries in [plain, far_fetched, loose] {
            let (mut unfinished, mut void) = (0, 0);
            for query in queries {
                let (run, outcome) = self.examine(&query);
                unfinished += usize::from(run.end == End::OutOfBudget);
                void += usize::from(matches!(run.end, End::Void(_)));
                if let Some(outcome) = outcome.filter(|new| found.iter().all(|old| new.adds_to(&old.outcome))) {
                    let is_final = matches!(&outcome, Outcome::Loops(proof) if proof.is_barren);
                    let silent = (is_final && !run.answers.is_empty()).then(|| self.silent_variant(&query, mode));
                    let (query, outcome) = silent.flatten().unwrap_or((query, outcome));
                    found.push(Witness {
                        query: query.at_top_level(self.code.program),
                        leaves_optional_unbound: is_loose(&query),
                        is_far_fetched: is_far_fetched(&query) || self.needs_a_zero(&query, &outcome, mode),
                        outcome,
                    });
                    if is_final {
                        return found;
                    }
                }
                if unfinished == UNFINISHED || void == VOID {
                    break;
                }
            }
        }
        found
    }

    /// Whether the query loops for a 0 in an input without a type, and gets further with another value there.
    fn needs_a_zero(&self, query: &Query, outcome: &Outcome, mode: &Mode) -> bool {
        let works = |variant: Query| {
            let (mut machine, goal) = self.start(&variant, BUDGET);
            let run = finish(&mut machine, goal);
            match run.end {
                End::Finished => !run.answers.is_empty(),
                // It has got to a goal that the loop never did.
                End::Void(Void::Unknown(_)) => true,
                End::Void(_) | End::Raised(_) | End::OutOfBudget => false,
            }
        };
        matches!(outcome, Outcome::Loops(proof) if proof.kind != LoopKind::CycleInFacts)
            && query.without_a_zero(mode, self.code.program).into_iter().take(VARIANTS).any(works)
    }

    /// A query like this one that loops without any answer, and so hangs at once where it is pasted.
    /// Round a cycle, `reaches(a, a)` keeps saying `true`, and `reaches(a, other)` says nothing.
    fn silent_variant(&self, query: &Query, mode: &Mode) -> Option<(Query, Outcome)> {
        query.with_another_atom(mode, self.code.program).find_map(|variant| match self.examine(&variant) {
            (run, Some(Outcome::Loops(proof))) if proof.is_barren && run.answers.is_empty() => {
                Some((variant, Outcome::Loops(proof)))
            }
            _ => None,
        })
    }

    /// Runs a query for a short while, and if it has not ended by then, tries to prove that it never does.
    pub(super) fn examine(&self, query: &Query) -> (Run, Option<Outcome>) {
        let (mut machine, goal) = self.start(query, BUDGET);
        machine.calls = Some(Vec::new());
        let run = finish(&mut machine, goal);
        let outcome = match &run.end {
            End::OutOfBudget | End::Void(Void::TooLarge) if !run.waits() => {
                loops::prove(machine).map(|proof| self.endless(query, &run, proof))
            }
            _ if run.waits() => Some(Outcome::Waits),
            end @ End::Raised(error) if end.raises("instantiation_error") || end.raises("type_error") => {
                Some(Outcome::Raises { error: error.clone(), trace: machine.thrown_at })
            }
            _ => None,
        };
        (run, outcome)
    }

    fn endless(&self, query: &Query, run: &Run, mut proof: Loop) -> Outcome {
        let is_fruitful = run.answers.iter().unique_by(|answer| &answer.goal).any(|new| new.step > run.steps / 2);
        // A query without variables has only one answer to give.
        proof.is_barren |= query.args.iter().all(Option::is_some) || self.has_few_answers(query, &proof);
        if is_fruitful && !proof.is_barren { Outcome::Enumerates(proof) } else { Outcome::Loops(proof) }
    }

    /// Whether the query ends once the loop's predicates are tabled. It then has finitely many different answers.
    fn has_few_answers(&self, query: &Query, proof: &Loop) -> bool {
        let (mut machine, goal) = self.start(query, 4 * BUDGET);
        machine.also_tabled = proof.cycle.iter().map(|link| (Some(link.file), link.key)).collect();
        proof.repeats && finish(&mut machine, goal).is_proper()
    }
}
