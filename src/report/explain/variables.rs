//! Who produces and who consumes each variable of a clause.
//!
//! A goal produces a variable if it is the first to bind it, or binds it in a branch of its own.

use std::collections::BTreeMap;

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::words::variable_name;
use crate::analysis::flow::{ClauseRun, Fault, Flow, Operand, Pattern, Run, Step};
use crate::analysis::properties::signature_of_call;
use crate::program::{GoalId, GoalKind, Mark, Type};
use crate::syntax::{Term, Var};

pub struct Variable {
    pub name: String,
    pub producers: Vec<End>,
    pub consumers: Vec<End>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Call,
    /// By its number, from 1.
    Goal(usize),
    Answer,
}

/// One goal's use of a variable.
struct Occurrence<'a, 'p> {
    number: usize,
    step: &'a Step<'p>,
    operand: &'a Operand,
}

pub fn of_clause(
    flow: &Flow,
    pattern: &Pattern,
    run: &ClauseRun,
    numbers: &FxHashMap<GoalId, usize>,
) -> BTreeMap<Var, Variable> {
    let mut occurrences: BTreeMap<Var, Vec<Occurrence>> = BTreeMap::new();
    for step in run.body.iter().flat_map(Run::all_steps) {
        let Some(&number) = numbers.get(&step.goal.id) else { continue };
        // The goals inside `findall/3` are numbered too, and speak for themselves.
        let is_own = |var| !step.goal.is_enclosure() || step.goal.arguments().iter().any(|term| holds(term, var));
        for operand in step.operands.iter().filter(|operand| is_own(operand.var)) {
            occurrences.entry(operand.var).or_default().push(Occurrence { number, step, operand });
        }
    }
    let mut marks: FxHashMap<Var, Vec<Mark>> = FxHashMap::default();
    for (term, arg) in run.clause.head.iter().zip(&pattern.0) {
        for var in term.variables() {
            marks.entry(var).or_default().push(arg.mark());
            occurrences.entry(var).or_default();
        }
    }
    let variable = |(var, uses): (Var, Vec<Occurrence>)| {
        let has_other_than = |mark: Mark| marks.get(&var).is_some_and(|marks| marks.iter().any(|other| *other != mark));
        let producing = producers(flow, &uses, has_other_than(Mark::Out));
        let (mut producers, mut consumers): (Vec<End>, Vec<End>) =
            uses.iter().map(|one| End::Goal(one.number)).sorted().partition(|end| producing.contains(end));
        producers.splice(..0, has_other_than(Mark::Out).then_some(End::Call));
        consumers.extend(has_other_than(Mark::In).then_some(End::Answer));
        (var, Variable { name: variable_name(run.clause, var), producers, consumers })
    };
    occurrences.into_iter().map(variable).collect()
}

fn producers(flow: &Flow, uses: &[Occurrence], is_given: bool) -> Vec<End> {
    // After a goal that lacks the variable, the analysis goes on as if it had been there.
    let was_lacked = uses.first().is_some_and(Occurrence::is_lacked);
    let candidates = uses.iter().filter(|one| one.step.goal.may_bind(one.operand.var) && !one.is_lacked());
    let mut binders =
        candidates.filter(|one| (was_lacked || one.is_open(is_given)) && !one.is_input(flow)).collect_vec();
    // The tail of a difference list is passed on unbound, and a later goal fills it.
    if binders.iter().any(|one| !one.may_leave_unbound(flow)) {
        binders.retain(|one| !one.may_leave_unbound(flow));
    }
    let first_or_fresh = binders.iter().enumerate().filter(|(index, one)| *index == 0 || one.operand.is_free);
    first_or_fresh.map(|(_, one)| End::Goal(one.number)).collect()
}

impl Occurrence<'_, '_> {
    fn is_lacked(&self) -> bool {
        matches!(self.step.fault, Some(Fault::Lacks(var) | Fault::Circular(var)) if var == self.operand.var)
    }

    /// Holes among the elements of what the call gives do not count: nobody has to fill them.
    fn is_open(&self, is_given: bool) -> bool {
        if is_given { self.operand.ty.is_unfinished() } else { self.operand.ty.has_holes() }
    }

    /// An input that is only stored or passed on may be unbound, and is an input all the same.
    fn is_input(&self, flow: &Flow) -> bool {
        let step = self.step;
        let is_free = |term: &Term| step.operands.iter().any(|other| other.is_free && term.as_var() == Some(other.var));
        match (&step.goal.kind, step.call().and_then(|call| signature_of_call(flow, call))) {
            (GoalKind::Unify(left, right), _) => [left, right]
                .into_iter()
                .find(|side| is_free(side))
                .is_some_and(|bound| !holds(bound, self.operand.var)),
            (_, Some((_, signature))) => self.positions().all(|at| signature.parameters[at].mark == Mark::In),
            _ => false,
        }
    }

    fn may_leave_unbound(&self, flow: &Flow) -> bool {
        let exit = self.step.call().and_then(|call| flow[call.procedure].exit.as_ref());
        exit.is_some_and(|exit| self.positions().all(|at| exit[at] == Type::Open))
    }

    fn positions(&self) -> impl Iterator<Item = usize> {
        self.step.goal.arguments().into_iter().positions(|term| holds(term, self.operand.var))
    }
}

fn holds(term: &Term, var: Var) -> bool {
    term.variables().contains(&var)
}
