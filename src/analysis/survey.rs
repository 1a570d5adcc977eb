//! The judge. Asked a predicate in a pattern, it finds the uses that such a call leads to, and what is wrong
//! in them. An entry is a query whose pattern comes from a signature.

use std::cell::Cell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::findings::{self, Finding};
use super::flow::{Arg, Flow, Hypothesis, Pattern, ProcedureId, Readiness, Until};
use super::policy::{Fact, Hole, Policy};
use super::waiting::{Use, Waiting};
use super::{Entry, Reach};
use crate::program::{GoalId, Parameter, PredicateId, Program, Type, closure};

pub struct Survey<'p> {
    pub flow: Flow<'p>,
    pub waiting: Waiting<'p>,
    pub entries: Vec<(Entry, ProcedureId)>,
    /// All that the entries lead to, callers mostly first.
    pub uses: Vec<Use>,
    pub findings: Vec<Finding<'p>>,
    /// For each of the uses.
    callers: FxHashMap<Use, SmallVec<[Use; 1]>>,
    queries: Vec<Query>,
    /// What the prover has spent on it.
    pub proof_steps: Cell<usize>,
}

/// A call to judge, declared or not.
#[derive(Clone)]
pub struct Query {
    pub predicate: PredicateId,
    pub pattern: Pattern,
    /// The entry whose promises it must keep, if any.
    pub entry: Option<Entry>,
}

impl<'p> Survey<'p> {
    pub fn new(program: &'p Program, reach: &'p Reach, entries: &[Entry], hypothesis: Hypothesis) -> Survey<'p> {
        let (waiting, uses, findings, callers, queries, proof_steps) = Default::default();
        let flow = Flow::new(program, reach, hypothesis);
        let mut survey = Survey { flow, waiting, entries: Vec::new(), uses, findings, callers, queries, proof_steps };
        survey.add(entries);
        survey
    }

    /// Judges the queries, and gives the procedure of each.
    pub fn ask(&mut self, queries: Vec<super::Query>) -> Vec<ProcedureId> {
        let procedures: Vec<_> = queries.iter().map(|it| self.flow.solve(it.predicate, it.pattern.clone())).collect();
        self.entries.extend(queries.iter().zip(&procedures).filter_map(|(query, id)| Some((query.entry?, *id))));
        self.queries.extend(queries);
        let starts = procedures.iter().copied().map(Use::safe);
        let uses = self.waiting.explore(&self.flow, starts, |used| !self.callers.contains_key(&used));
        for used in &uses {
            self.callers.entry(*used).or_default();
            self.waiting[*used].calls().for_each(|(_, callee)| self.callers.entry(callee).or_default().push(*used));
        }
        self.findings.extend(findings::find(&self.flow, &mut self.waiting, &self.entries, &uses));
        self.uses.extend(uses);
        procedures
    }

    pub fn add(&mut self, entries: &[Entry]) {
        let (program, reach) = (self.flow.program, self.flow.reach);
        let query = |entry: &Entry| {
            let policy = Policy { reach, predicate: &program[entry.predicate] };
            let optional = |at: usize, parameter: &Parameter| match entry.given {
                None if policy.excuses(Fact::Hole(Hole::InOptional(parameter))) => Arg::Known(Type::Any),
                None => Arg::Known(Type::Open),
                Some(given) if !given.contains(at) => Arg::Free,
                Some(_) if parameter.assumed => Arg::Known(Type::Ground),
                Some(_) => Arg::Known(program.types.widen(&parameter.ty.erased())),
            };
            let signature = entry.signature.map(|at| &policy.predicate.signatures[at]);
            let mut declared = signature.map(|it| Pattern::declared(it, optional, &program.types));
            if let Some([.., list, _]) = declared.as_mut().filter(|_| entry.generates).map(|it| &mut it.0[..]) {
                *list = Arg::Free;
            }
            Query { predicate: entry.predicate, pattern: declared.unwrap_or(Pattern(Vec::new())), entry: Some(*entry) }
        };
        self.ask(entries.iter().map(query).collect());
    }

    /// The same queries, under another hypothesis.
    pub fn under(&self, hypothesis: Hypothesis) -> Survey<'p> {
        let mut survey = Survey::new(self.flow.program, self.flow.reach, &[], hypothesis);
        survey.ask(self.queries.clone());
        survey
    }

    /// Becomes [`Survey::under`] the hypothesis, in the memory that it had.
    pub fn assume(&mut self, hypothesis: Hypothesis) {
        let old = &self.flow.hypothesis;
        let only_endless_goals_notice = || {
            let held = |delays: &FxHashMap<GoalId, Until>| delays.values().any(|until| *until == Until::Complete);
            (&hypothesis.orders, &hypothesis.held_to_signatures) == (&old.orders, &old.held_to_signatures)
                && !held(&hypothesis.delays)
                && !held(&old.delays)
        };
        if hypothesis == *old || (only_endless_goals_notice() && old.delays.is_empty() && !self.has_endless_goals()) {
            self.flow.hypothesis = hypothesis;
            return;
        }
        let queries = std::mem::take(&mut self.queries);
        *self = Survey::new(self.flow.program, self.flow.reach, &[], hypothesis);
        self.ask(queries);
    }

    /// These uses and all that lead to them.
    pub fn leading_to(&self, ends: impl IntoIterator<Item = Use>) -> FxHashSet<Use> {
        closure(ends, |used| self.callers(used))
    }

    pub fn callers(&self, used: Use) -> impl Iterator<Item = Use> {
        self.callers.get(&used).into_iter().flatten().copied()
    }

    /// These uses and all that they lead to.
    pub fn beneath(&self, starts: impl IntoIterator<Item = Use>) -> FxHashSet<Use> {
        closure(starts, |used| self.waiting[used].calls().map(|(_, callee)| callee))
    }

    pub fn entries_leading_to(&self, ends: impl IntoIterator<Item = Use>) -> FxHashSet<Entry> {
        let leading = self.leading_to(ends);
        self.entries.iter().filter(|(_, id)| leading.contains(&Use::safe(*id))).map(|(entry, _)| *entry).collect()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Finding<'p>> {
        self.findings.iter().filter(|finding| finding.problem.certainty().is_error())
    }

    /// The entries that are not served as the program stands.
    pub fn broken_entries(&self) -> FxHashSet<Entry> {
        self.entries_leading_to(self.errors().map(|finding| finding.used))
    }

    /// The procedures that lead to an error.
    pub fn broken_procedures(&self) -> FxHashSet<ProcedureId> {
        self.leading_to(self.errors().map(|finding| finding.used)).into_iter().map(|used| used.procedure).collect()
    }

    pub fn has_endless_goals(&self) -> bool {
        self.procedures().any(|id| self.flow[id].all_steps().any(|step| step.readiness == Readiness::Endless))
    }

    /// Each procedure that is used, once.
    pub fn procedures(&self) -> impl Iterator<Item = ProcedureId> {
        let mut seen = FxHashSet::default();
        self.uses.iter().map(|used| used.procedure).filter(move |procedure| seen.insert(*procedure))
    }
}
