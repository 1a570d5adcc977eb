//! Everything that some entries lead to: the uses, and what is wrong in them.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::findings::{self, Finding};
use super::flow::{Flow, Orders, Pattern, ProcedureId, Readiness};
use super::waiting::{Use, Waiting};
use super::{Entry, Reach};
use crate::program::{GoalId, Program, Signature, Type, closure};

pub struct Survey<'p> {
    pub flow: Flow<'p>,
    pub waiting: Waiting<'p>,
    pub entries: Vec<(Entry, ProcedureId)>,
    /// All that the entries lead to, callers mostly first.
    pub uses: Vec<Use>,
    pub findings: Vec<Finding<'p>>,
    callers: FxHashMap<Use, SmallVec<[Use; 1]>>,
}

impl Entry {
    pub fn declaration(self, program: &Program) -> Option<&Signature> {
        self.signature.map(|at| &program[self.predicate].signatures[at])
    }
}

impl<'p> Survey<'p> {
    pub fn new(program: &'p Program, reach: &'p Reach, entries: &[Entry], orders: Orders) -> Survey<'p> {
        let (flow, waiting, callers) = (Flow::new(program, reach, orders), Waiting::default(), FxHashMap::default());
        let mut survey = Survey { flow, waiting, entries: Vec::new(), uses: Vec::new(), findings: Vec::new(), callers };
        survey.add(entries);
        survey
    }

    pub fn add(&mut self, entries: &[Entry]) {
        let (program, reach) = (self.flow.program, self.flow.reach);
        for entry in entries {
            // In procedural code `?` mostly means that the clauses sort out for themselves what is bound.
            let either = if reach.is_procedural(&program[entry.predicate]) { Type::Any } else { Type::Open };
            let declared =
                entry.declaration(program).map(|signature| Pattern::declared(signature, &either, &program.types));
            self.entries.push((*entry, self.flow.solve(entry.predicate, declared.unwrap_or(Pattern(Vec::new())))));
        }
        let known: FxHashSet<Use> = self.uses.iter().copied().collect();
        let starts = self.entries.iter().map(|(_, procedure)| Use::safe(*procedure));
        let uses = self.waiting.explore(&self.flow, starts, |used| !known.contains(&used));
        for used in &uses {
            self.waiting[*used].calls().for_each(|(_, callee)| self.callers.entry(callee).or_default().push(*used));
        }
        self.findings.extend(findings::find(&self.flow, &mut self.waiting, &self.entries, &uses));
        self.uses.extend(uses);
    }

    /// The same entries, under other orders.
    pub fn with_orders(&self, orders: Orders) -> Survey<'p> {
        self.with(orders, self.flow.patient.clone())
    }

    /// The same, with other [`Flow::patient`] goals too.
    pub fn with(&self, orders: Orders, patient: FxHashSet<GoalId>) -> Survey<'p> {
        let (mut survey, entries) = self.emptied(orders, patient);
        survey.add(&entries);
        survey
    }

    /// A survey that is yet to be given these entries.
    fn emptied(&self, orders: Orders, patient: FxHashSet<GoalId>) -> (Survey<'p>, Vec<Entry>) {
        let mut survey = Survey::new(self.flow.program, self.flow.reach, &[], orders);
        survey.flow.patient = patient;
        (survey, self.entries.iter().map(|(entry, _)| *entry).collect())
    }

    /// Becomes [`Survey::with_orders`], in the memory that it had.
    pub fn reorder(&mut self, orders: Orders) {
        let is_only_listed =
            |(id, order): (_, &Vec<usize>)| self.flow.orders.get(id).map_or(order.is_sorted(), |old| old == order);
        // Listing a conjunction as it is written affects only endless goals.
        if orders.iter().all(is_only_listed)
            && self.flow.orders.keys().all(|id| orders.contains_key(id))
            && !self.has_endless_goals()
        {
            self.flow.orders = orders;
            return;
        }
        let entries;
        (*self, entries) = self.emptied(orders, self.flow.patient.clone());
        self.add(&entries);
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
        self.entries
            .iter()
            .filter(|(_, procedure)| leading.contains(&Use::safe(*procedure)))
            .map(|(entry, _)| *entry)
            .collect()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Finding<'p>> {
        self.findings.iter().filter(|finding| finding.problem.is_error())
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
