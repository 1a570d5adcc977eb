//! What to change, before it is put into text.

use crate::program::{BlockSpec, Clause, Conjunction, Goal, PredicateId};
use crate::syntax::Var;

/// A change, with the predicate that it is made in and its reason in the user's words.
#[derive(Debug)]
pub struct Edit<'p> {
    pub predicate: PredicateId,
    pub change: Change<'p>,
    pub reason: String,
}

#[derive(Clone, Copy, Debug)]
pub struct CallSite<'p> {
    pub caller: PredicateId,
    pub clause: &'p Clause,
    pub goal: &'p Goal,
}

/// The first four kinds are control, and come together in one plan. The others are repairs: a plan
/// that has any has nothing else, never touches one predicate twice, and is followed by a new
/// plan for the text that it gives.
#[derive(Debug)]
pub enum Change<'p> {
    /// `order` lists the indices of all the goals; hidden ones stay last.
    Reorder { clause: &'p Clause, conjunction: &'p Conjunction, order: Vec<usize> },
    /// Moves a built-in goal into a predicate of its own, with one spec for each awaited variable.
    Wrap { clause: &'p Clause, goal: &'p Goal, awaited: Vec<Var> },
    /// Puts a wrapper's goal back at these calls. With `remove`, the wrapper and its blocks go.
    Unwrap { sites: Vec<CallSite<'p>>, remove: bool },
    /// The predicate's whole declaration from now on.
    SetBlocks { specs: Vec<BlockSpec> },
    /// Gives the file of the call sites its own copies of these predicates, which call each other
    /// where the originals do, and points the sites at them.
    Copy { originals: Vec<PredicateId>, sites: Vec<CallSite<'p>> },
    /// Leaves each head at most one functor deep in this position, and matches the rest in a helper.
    Flatten { position: usize },
    /// Writes the body once for each variable, behind a `nonvar` test of it, and once more for the
    /// calls in which none of them is bound.
    Specialize { clause: &'p Clause, selectors: Vec<Var> },
    /// Gives each goal in a grammar rule's braces its own braces, so that they can move apart.
    SplitBraces { clause: &'p Clause },
    /// Puts a fresh variable in this argument of a call, and unifies it with the pattern afterwards.
    FreshOutput { clause: &'p Clause, goal: &'p Goal, position: usize },
}
