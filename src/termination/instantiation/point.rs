//! What is known at one point of a clause.

use std::borrow::Cow;

use super::{Inst, PatternId};
use crate::syntax::Term;
use crate::termination::horn::Comparison;

#[derive(Clone)]
pub struct Point<'p> {
    pub head: &'p [Term],
    /// The inst of each variable.
    pub known: Vec<Inst>,
    pub facts: Vec<Fact<'p>>,
}

#[derive(Clone)]
pub struct Fact<'p> {
    pub kind: FactKind,
    pub args: Cow<'p, [Term]>,
}

#[derive(Clone, Copy)]
pub enum FactKind {
    Identical,
    Evaluates,
    Compares(Comparison),
    /// As `Compares`, once the arguments are integers.
    Constrains(Comparison),
    /// A constraint of equality on variables that can only become integers, so that it binds its last unknown.
    Equates,
    ArgumentOf,
    /// The first argument is no item of the second. Both are ground.
    Absent,
    /// The one argument is a list of some other length than this.
    LengthIsNot(usize),
    /// The arguments are an instance of an answer to this pattern.
    Answers(PatternId),
}
