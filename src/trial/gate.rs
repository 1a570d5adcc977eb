//! Compares a program before and after an edit.
//!
//! Only a query that worked before is evidence. One that looped, waited or raised an instantiation
//! error says nothing, and neither does a void run on either side.

use itertools::Itertools;

use super::machine::Canonical;
use super::queries::{self, Mode, Query};
use super::run::{End, Run};
use super::witness::Outcome;
use super::{QUERIES, Trials};
use crate::program::{Mark, PredicateId};
use crate::syntax::Term;

/// The steps that a query may take before the edit.
const BUDGET: u64 = 10_000;

/// A query that does not finish is no evidence, and its mode has more such. Each leaves the next this share of the steps.
const SHRINKING: u64 = 4;
const LEAST_BUDGET: u64 = 600;

/// After it, a query that is not proved to loop gets this many times its old steps, and at least the floor.
const PATIENCE: u64 = 200;
const PATIENCE_FLOOR: u64 = 200_000;

/// A mode is given up after this many queries that ran out of steps before the edit.
const UNFINISHED: usize = 4;

/// How many answers of one query become arguments of others.
const ANSWERS_REUSED: usize = 2;

/// What the queries of one mode showed.
#[derive(Clone, Debug, Default)]
pub struct Comparison {
    /// How many queries were evidence.
    pub compared: usize,
    /// The first harm. No later query is run.
    pub regression: Option<Difference>,
    /// The first query for each change that is a harm only if a caller can tell.
    pub notes: Vec<Difference>,
    /// Summed over the queries that fit the mode and finish both times.
    pub inferences_before: u64,
    pub inferences_after: u64,
}

#[derive(Clone, Debug)]
pub struct Difference {
    /// As it can be pasted at the top level.
    pub query: String,
    /// The query binds a `-` argument.
    pub binds_output: bool,
    pub change: Change,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Change {
    LostAnswer(Canonical),
    ExtraAnswer(Canonical),
    Raises(Canonical),
    Loops,
    /// It ran out of a far larger budget, though no loop is proved.
    Stalls,
    Waits,
    /// It writes other things.
    Output,
    /// It raised this error, and now ends otherwise.
    LostError(Canonical),
    /// The same answers come more or less often.
    Duplicates,
    /// The same answers come, or the same things are written, in another order.
    Order,
    /// It now leaves a choice after its last answer.
    Choice,
}

impl Change {
    pub fn is_harm(&self) -> bool {
        !matches!(self, Change::LostError(_) | Change::Duplicates | Change::Order | Change::Choice)
    }
}

impl Comparison {
    pub fn is_much_slower(&self) -> bool {
        self.inferences_after > 3 * self.inferences_before
    }
}

/// One comparison for each mode. The modes name predicates of `before`, and both programs have the same files.
pub fn compare(before: &Trials, after: &Trials, modes: &[Mode]) -> Vec<Comparison> {
    let mut gates = modes.iter().map(|mode| Gate::new(before, after, mode)).collect_vec();
    let made_up = modes.iter().map(|mode| before.queries(mode)).collect_vec();
    for (gate, queries) in gates.iter_mut().zip(&made_up) {
        queries.iter().for_each(|query| gate.ask(query));
    }
    // Made-up inputs seldom have answers. The answers of one mode make inputs that do, for all modes.
    let answers = gates.iter_mut().flat_map(|gate| gate.answers.drain(..).map(|one| (gate.mode.predicate, one)));
    let answers = answers.into_group_map();
    for (gate, asked) in gates.iter_mut().zip(&made_up) {
        let answers = answers.get(&gate.mode.predicate).map_or(&[][..], Vec::as_slice);
        let derived = queries::from_answers(gate.mode, answers, before.code.program);
        let (outside, inside): (Vec<_>, Vec<_>) =
            derived.iter().filter(|query| !asked.contains(query)).partition(|one| one.has(gate.mode, Mark::Out, true));
        gate.unfinished = 0;
        inside.into_iter().take(2 * QUERIES).chain(outside.into_iter().take(QUERIES)).for_each(|query| gate.ask(query));
    }
    gates.into_iter().map(|gate| gate.found).collect()
}

struct Gate<'a> {
    before: &'a Trials<'a>,
    after: &'a Trials<'a>,
    mode: &'a Mode,
    /// The predicate after the edit.
    successor: Option<PredicateId>,
    unfinished: usize,
    budget: u64,
    answers: Vec<Term>,
    found: Comparison,
}

impl<'a> Gate<'a> {
    fn new(before: &'a Trials, after: &'a Trials, mode: &'a Mode) -> Gate<'a> {
        let old = &before.code.program[mode.predicate];
        let successor = old.file().and_then(|file| after.code.program.resolve(file, old.key));
        let (unfinished, answers, found) = Default::default();
        Gate { before, after, mode, successor, unfinished, budget: BUDGET, answers, found }
    }

    fn ask(&mut self, query: &Query) {
        let is_open = self.found.regression.is_none() && self.unfinished < UNFINISHED;
        let Some(predicate) = self.successor.filter(|_| is_open) else { return };
        let old = self.before.run(query, self.budget);
        if old.end == End::OutOfBudget {
            self.budget = (self.budget / SHRINKING).max(LEAST_BUDGET);
        }
        // With every `?` unbound, many a sound predicate has endless answers.
        self.unfinished += usize::from(old.end == End::OutOfBudget && !query.has(self.mode, Mark::Either, false));
        self.answers.extend(old.answers.iter().take(ANSWERS_REUSED).map(|answer| answer.goal.to_term()));
        let raised = matches!(old.end, End::Raised(_)) && !old.end.raises("instantiation_error");
        if !old.is_proper() && !raised {
            return;
        }
        let again = Query::new(predicate, query.args.clone(), self.after.code.program);
        let mut new = self.after.run(&again, 2 * BUDGET);
        let loops = new.end == End::OutOfBudget
            && matches!(self.after.examine(&again).1, Some(Outcome::Loops(_) | Outcome::Enumerates(_)));
        if new.end == End::OutOfBudget && !loops {
            new = self.after.run(&again, (old.steps * PATIENCE).max(PATIENCE_FLOOR));
        }
        if matches!(new.end, End::Void(_)) {
            return;
        }
        self.found.compared += 1;
        let binds_output = query.has(self.mode, Mark::Out, true);
        if old.is_proper() && new.is_proper() && !binds_output {
            self.found.inferences_before += old.inferences;
            self.found.inferences_after += new.inferences;
        }
        let Some(change) = change(&old, &new, loops) else { return };
        let difference = Difference { query: query.at_top_level(self.before.code.program), binds_output, change };
        let kind = |one: &Difference| std::mem::discriminant(&one.change);
        if difference.change.is_harm() {
            self.found.regression = Some(difference);
        } else if self.found.notes.iter().all(|note| kind(note) != kind(&difference)) {
            self.found.notes.push(difference);
        }
    }
}

/// The gravest way in which the new run differs.
fn change(old: &Run, new: &Run, loops: bool) -> Option<Change> {
    match (&old.end, &new.end) {
        (End::Raised(error), _) => return (old.end != new.end).then(|| Change::LostError(error.clone())),
        (_, End::Raised(error)) => return Some(Change::Raises(error.clone())),
        (_, End::OutOfBudget) => return Some(if loops { Change::Loops } else { Change::Stalls }),
        _ if new.waits() => return Some(Change::Waits),
        // Two answers that look different may mean the same under their constraints.
        _ if old.answers.iter().chain(&new.answers).any(|answer| answer.is_constrained) => return None,
        _ => {}
    }
    let [before, after] = [old, new].map(|run| run.answers.iter().map(|answer| &answer.goal).collect_vec());
    let (times_before, times_after) = (before.iter().counts(), after.iter().counts());
    if let Some(lost) = before.iter().find(|answer| !times_after.contains_key(answer)) {
        Some(Change::LostAnswer((*lost).clone()))
    } else if let Some(extra) = after.iter().find(|answer| !times_before.contains_key(answer)) {
        Some(Change::ExtraAnswer((*extra).clone()))
    } else if old.output.iter().counts() != new.output.iter().counts() {
        Some(Change::Output)
    } else if times_before != times_after {
        Some(Change::Duplicates)
    } else if before != after || old.output != new.output {
        Some(Change::Order)
    } else {
        (new.leaves_choice && !old.leaves_choice).then_some(Change::Choice)
    }
}
