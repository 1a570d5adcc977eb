//! Lets the termination proof choose the order.
//!
//! For a mode that is not proved, its endless goals are first made to wait for input, and the usual
//! search is run. Failing that, the conjunctions around the call that stopped the prover are tried in
//! other orders, nearest first. An order is taken if the mode is then proved and no other
//! mode loses anything. One that only moves the doubt to another clause is kept for now, as a
//! predicate may have two clauses that both loop.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use super::constraints::{self, Caution};
use super::dataflow;
use crate::analysis::flow::{Hypothesis, Readiness};
use crate::analysis::properties::certify;
use crate::analysis::termination::{Location, Verdict, judge_entries};
use crate::analysis::waiting::Use;
use crate::analysis::{Entry, Problem, Question, Survey};
use crate::cures::plan::{Plan, Verdicts};
use crate::cures::subject::Subject;
use crate::program::{Goal, GoalId, Nature, PredicateId};

const CLAUSES_CHANGED: usize = 4;
const CONJUNCTIONS_TRIED: usize = 6;
const ORDERS_TRIED: usize = 24;
/// The tries for one part may run this many goals, and as many again as its own analysis ran.
const WORK: usize = 40_000;
/// A call of the prover counts as so many goals, and one more for so many of its steps.
const WORK_PER_PROOF: usize = 150;
const STEPS_PER_GOAL: usize = 300;

pub fn seek_proofs(plan: &mut Plan, unproved: &[Entry]) {
    let mut work_left = WORK + plan.survey.flow.work;
    let mut verdicts = plan.verdicts().clone();
    for &entry in unproved {
        let Some(Verdict::Unknown(doubt)) = verdicts.get(&entry).filter(|_| work_left > 0) else { continue };
        let Some(at) = doubt.movable() else { continue };
        let mut search =
            ProofSearch { plan, base: &plan.survey, verdicts: &verdicts, entry, work_left: &mut work_left };
        let Some((survey, after)) = search.by_waiting().or_else(|| search.prove(at)) else { continue };
        let signature = entry.declaration(survey.flow.program).map(|signature| signature.mode()).unwrap_or_default();
        let mode = survey.flow.program[entry.predicate].key.in_mode(&signature);
        for (id, order) in &survey.flow.hypothesis.orders {
            if plan.hypothesis().orders.get(id) != Some(order) {
                let reason = format!("goals are reordered: in this order, mode {mode} is proved to end");
                plan.orders.entry(*id).or_default().reason = Some(reason);
            }
        }
        verdicts = after.clone();
        plan.adopt(survey, after);
    }
}

/// A doubted goal, and the predicates that lead to it.
struct Culprits {
    goal: GoalId,
    callers: FxHashSet<PredicateId>,
}

fn is_culprit(goal: &Goal, culprits: &Culprits) -> bool {
    goal.all_goals()
        .any(|inner| inner.id == culprits.goal || inner.callee().is_some_and(|id| culprits.callers.contains(&id)))
}

fn raises_more(before: &Survey, after: &Survey) -> bool {
    before
        .entries
        .iter()
        .zip(&after.entries)
        .any(|((_, old), (_, new))| after.flow[*new].traits.raises && !before.flow[*old].traits.raises)
}

struct ProofSearch<'a, 'p> {
    plan: &'a Plan<'a, 'p>,
    base: &'a Survey<'p>,
    verdicts: &'a Verdicts<'p>,
    entry: Entry,
    work_left: &'a mut usize,
}

/// How a set of orders fares: the blocks that it needs, and the call that is still in doubt.
struct Candidate<'p> {
    hypothesis: Hypothesis,
    requirements: usize,
    /// The paper's conditions hold, once the blocks are written.
    is_certified: bool,
    doubt: Option<Location<'p>>,
}

impl<'p> ProofSearch<'_, 'p> {
    fn survey(&mut self, hypothesis: Hypothesis) -> Survey<'p> {
        let survey = Survey::new(self.base.flow.program, self.base.flow.reach, &[self.entry], hypothesis);
        *self.work_left = self.work_left.saturating_sub(survey.flow.work);
        survey
    }

    fn judge(&mut self, survey: &Survey<'p>) -> Vec<(Entry, Verdict<'p>)> {
        let verdicts = judge_entries(survey, |_| true);
        *self.work_left = self.work_left.saturating_sub(WORK_PER_PROOF + survey.proof_steps.get() / STEPS_PER_GOAL);
        verdicts
    }

    fn attempt(&mut self, hypothesis: Hypothesis) -> Option<Candidate<'p>> {
        (*self.work_left > 0).then_some(())?;
        let survey = self.survey(hypothesis.clone());
        self.plan.permissions.can_cure_all(&survey).then_some(())?;
        let doubt = match self.judge(&survey).pop()?.1 {
            Verdict::Proved { .. } => None,
            Verdict::Unknown(doubt) => Some(doubt.movable()?),
        };
        let requirements = survey.errors().filter(|finding| matches!(finding.problem, Problem::TooSoon(..))).count();
        let question =
            Question { procedure: survey.entries[0].1, signature: self.entry.declaration(survey.flow.program) };
        let is_certified = doubt.is_none()
            && requirements > 0
            && certify(&survey, &[question]).iter().any(|it| it.well_fed || it.non_speculative);
        Some(Candidate { hypothesis, requirements, is_certified, doubt })
    }

    /// Serves the mode as if each goal that would enumerate for ever had been called too soon.
    fn by_waiting(&mut self) -> Option<(Survey<'p>, Verdicts<'p>)> {
        let (base, entry) = (self.base, self.entry);
        let start = base.entries.iter().find(|(other, _)| *other == entry).map(|(_, procedure)| Use::safe(*procedure));
        base.beneath(start)
            .iter()
            .any(|used| base.flow[used.procedure].readiness == Readiness::Endless)
            .then_some(())?;
        let mut other = self.plan.fork(base.under(base.flow.hypothesis.clone()));
        for subject in Subject::all(base).iter().filter(|subject| subject.is_supposed_in(&base.flow.hypothesis)) {
            other.record(subject).refuted = Some(Vec::new());
        }
        dataflow::serve_without_enumerating(&mut other, |wanted| wanted == entry);
        *self.work_left = self.work_left.saturating_sub(other.survey.flow.work);
        (*other.hypothesis() != base.flow.hypothesis).then(|| self.confirm(other.hypothesis().clone()))?
    }

    fn prove(&mut self, first_doubt: Location<'p>) -> Option<(Survey<'p>, Verdicts<'p>)> {
        let (mut hypothesis, mut doubt) = (self.base.flow.hypothesis.clone(), first_doubt);
        let mut doubted = vec![doubt.clause.body.id];
        for _ in 0..CLAUSES_CHANGED {
            let mut progress = None;
            let culprits =
                Culprits { goal: doubt.goal.id, callers: self.base.flow.program.graph.reaching([doubt.predicate]) };
            for subject in self.suspects(&hypothesis, doubt, &culprits) {
                let mut proofs = Vec::new();
                for order in self.alternatives(&subject, &hypothesis, &culprits) {
                    let mut other = hypothesis.clone();
                    subject.suppose(order, &mut other);
                    let Some(candidate) = self.attempt(other) else { continue };
                    match candidate.doubt {
                        None if candidate.requirements > 0 => proofs.push(candidate),
                        None => {
                            if let Some(confirmed) = self.confirm(candidate.hypothesis) {
                                return Some(confirmed);
                            }
                        }
                        Some(next) if !doubted.contains(&next.clause.body.id) => {
                            _ = progress.get_or_insert((candidate.hypothesis, next))
                        }
                        Some(_) => {}
                    }
                }
                if let Some(confirmed) = proofs
                    .into_iter()
                    .sorted_by_key(|candidate| (candidate.requirements, !candidate.is_certified))
                    .find_map(|candidate| self.confirm(candidate.hypothesis))
                {
                    return Some(confirmed);
                }
            }
            (hypothesis, doubt) = progress?;
            doubted.push(doubt.clause.body.id);
        }
        None
    }

    /// The whole part under this hypothesis, if no other mode loses by it.
    fn confirm(&mut self, hypothesis: Hypothesis) -> Option<(Survey<'p>, Verdicts<'p>)> {
        (*self.work_left > 0).then_some(())?;
        let survey = self.base.under(self.trimmed(hypothesis));
        *self.work_left = self.work_left.saturating_sub(survey.flow.work);
        (self.plan.permissions.can_cure_all(&survey) && !raises_more(self.base, &survey)).then_some(())?;
        let after: Verdicts = self.judge(&survey).into_iter().collect();
        let keeps_proofs =
            self.verdicts.iter().all(|(entry, verdict)| !verdict.is_proved() || after[entry].is_proved());
        (keeps_proofs && after[&self.entry].is_proved()).then_some((survey, after))
    }

    /// Without the changes that the proof turns out not to need.
    fn trimmed(&mut self, mut hypothesis: Hypothesis) -> Hypothesis {
        let base = &self.base.flow.hypothesis;
        let is_changed = |subject: &Subject| {
            (subject.is_supposed_in(&hypothesis), subject.order_under(&hypothesis))
                != (subject.is_supposed_in(base), subject.order_under(base))
        };
        let changed = Subject::all(self.base)
            .into_iter()
            .filter(is_changed)
            .sorted_by_key(|subject| subject.conjunction.id)
            .collect_vec();
        for subject in changed.iter().filter(|_| changed.len() > 1) {
            let mut fewer = hypothesis.clone();
            subject.suppose(subject.order_under(base), &mut fewer);
            let goals = subject.conjunction.goals.iter().filter(|_| !subject.is_supposed_in(base));
            goals.for_each(|goal| _ = fewer.delays.remove(&goal.id));
            if self.attempt(fewer.clone()).is_some_and(|candidate| candidate.doubt.is_none()) {
                hypothesis = fewer;
            }
        }
        hypothesis
    }

    /// The conjunctions of the doubted clause, then those that lead to it, nearest first. Each comes
    /// with all the modes that it has in the part, as an order must keep the constraints of all.
    fn suspects(&mut self, hypothesis: &Hypothesis, doubt: Location<'p>, culprits: &Culprits) -> Vec<Subject<'p>> {
        let (program, own) = (self.base.flow.program, self.survey(hypothesis.clone()));
        let leads_there = |subject: &Subject| subject.conjunction.goals.iter().any(|goal| is_culprit(goal, culprits));
        // A tabled predicate may well end where the prover sees a loop.
        let may_move =
            |id: PredicateId| self.plan.permissions.can_change(&program[id]) && program[id].nature != Nature::Tabled;
        let run_here =
            Subject::all(&own).into_iter().rev().filter(|subject| leads_there(subject) && may_move(subject.predicate));
        let nearest =
            run_here.sorted_by_key(|subject| !std::ptr::eq(subject.clause, doubt.clause)).take(CONJUNCTIONS_TRIED);
        let everywhere = self.plan.subjects_of(self.base).collect_vec();
        *self.work_left = self.work_left.saturating_sub(everywhere.len() / 8);
        nearest
            .filter_map(|near| everywhere.iter().find(|subject| subject.conjunction.id == near.conjunction.id).cloned())
            .collect()
    }

    /// Orders that keep every guard against an error, fewest swaps first.
    fn alternatives(&mut self, subject: &Subject<'p>, hypothesis: &Hypothesis, culprits: &Culprits) -> Vec<Vec<usize>> {
        let Some(mut constraints) = constraints::skeleton(subject, self.base, Caution::UnderProof) else {
            return Vec::new();
        };
        constraints::keep_inputs(subject, self.base, &mut constraints);
        let current = subject.order_under(hypothesis);
        let count = current.len();
        let moved = |(from, to): (usize, usize)| {
            let mut order = current.clone();
            let goal = order.remove(from);
            order.insert(to, goal);
            order
        };
        let nearby: Vec<Vec<usize>> = match count {
            ..=4 => (0..count).permutations(count).collect(),
            5..=16 => (0..count).cartesian_product(0..count).map(moved).collect(),
            _ => Vec::new(),
        };
        let swaps = |order: &Vec<usize>| order.iter().array_combinations().filter(|[a, b]| a > b).count();
        let has_endless = subject.runs(self.base).any(|run| run.readiness() == Readiness::Endless);
        // A goal can only come to end by something new that runs before it, or by waiting.
        let shields = |order: &Vec<usize>| {
            let was_behind =
                |[first, second]: [&usize; 2]| current.iter().find(|at| [first, second].contains(at)) == Some(second);
            order
                .iter()
                .array_combinations()
                .any(|pair| was_behind(pair) && is_culprit(&subject.conjunction.goals[*pair[1]], culprits))
        };
        let is_builtin =
            subject.conjunction.all_goals().any(|goal| goal.id == culprits.goal && goal.callee().is_none());
        let keeps = |order: &Vec<usize>| {
            (has_endless || (shields(order) && !is_builtin)) && constraints.keeps_constraints(order)
        };
        nearby.into_iter().unique().filter(keeps).sorted_by_key(swaps).take(ORDERS_TRIED).collect()
    }
}
