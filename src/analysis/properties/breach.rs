//! Where and why a property does not hold.

use crate::analysis::flow::ProcedureId;
use crate::program::{BlockSpec, Clause, Functor, Goal, Type};
use crate::syntax::{Term, Var};

/// What shows that a property holds, or the first thing that stands against it.
pub type Verdict<'p, Evidence = ()> = Result<Evidence, Breach<'p>>;

/// The properties that others build on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Property {
    NicelyModed,
    WellTyped,
    SimplyTyped,
    RobustlyTyped,
    InputLinear,
    InputSelectable,
    WellRecurrent,
}

#[derive(Clone, Debug)]
pub enum Breach<'p> {
    Lacks(Property),
    At(Spot<'p>, Cause<'p>),
    /// This spec holds a call whose inputs are complete.
    HoldsCompleteCall(ProcedureId, BlockSpec),
    /// No spec holds a call until this bound input is there.
    DoesNotWait(ProcedureId, usize),
    /// No head unifies with a call that has these functors, by position.
    Unmatched(ProcedureId, Vec<Option<Functor>>),
    NoLevel(ProcedureId),
}

#[derive(Clone, Copy, Debug)]
pub struct Spot<'p> {
    pub procedure: ProcedureId,
    pub clause: &'p Clause,
    /// `None` for the head.
    pub goal: Option<&'p Goal>,
}

#[derive(Clone, Debug)]
pub enum Cause<'p> {
    ProducedTwice(Var),
    /// An output holds a variable that the head takes as input.
    ProducesInput(Var),
    Circular(Var),
    Untyped(&'p Term, Type),
    /// An output is not a variable.
    Pattern(&'p Term),
    NotFlat(&'p Term),
    Inconsistent(&'p Term, Type),
    /// A position of type `any` is not filled with a variable.
    PatternOfAnyType(&'p Term),
    /// `=` takes its input apart, and cannot wait for it.
    TakenApart(&'p Term),
    /// The variable fills this bound output of the head, and no bound position that would give it a value.
    LooseOutput(Var, usize),
    Repeated(Var),
    /// `=` has two inputs.
    Compares,
    CanFail,
    /// The goal is not in a safe position.
    Early,
    /// The same, and it leads to this procedure, which has no level mapping.
    NotRobust(ProcedureId),
    /// Arithmetic reads the variable from this argument, which is not of a constant type.
    NotConstant(Var, usize),
    /// Arithmetic reads the variable, which may not be there yet.
    Incomplete(Var),
    /// Arithmetic can raise an error even on numbers.
    Partial,
}

impl<'p> Spot<'p> {
    pub(super) fn breaks(self, cause: Cause<'p>) -> Breach<'p> {
        Breach::At(self, cause)
    }
}

pub(super) fn requires<'p, Evidence>(property: Property, verdict: &Verdict<'p, Evidence>) -> Verdict<'p> {
    verdict.as_ref().map(drop).map_err(|_| Breach::Lacks(property))
}
