//! Norms: ways to give a term a size, a natural number that later bindings cannot change.

use std::collections::BTreeMap;

use crate::syntax::Constant;
use crate::termination::instantiation::{Functor, Inst, TermLayout};

/// The size of a compound is its weight plus a multiple of the size of each argument.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Norm {
    /// The compounds along the recursive arguments: the length of a list, the nodes of a tree.
    Skeleton,
    /// All compounds.
    Size,
    /// The compounds that the declared types guarantee.
    Typed,
    /// Only `functor` weighs anything. Its arguments count by `factors`, and those of other
    /// functors by `elsewhere`, so far as `needs` settles their sizes.
    Focused { functor: Functor, factors: Vec<i64>, elsewhere: i64, needs: Inst },
    /// Only these constants weigh anything, wherever they stand.
    Ranks(BTreeMap<Constant, i64>),
    /// How many of the [finitely many](Inst::FEW) terms in play are not items of a list. It has no weights.
    Unvisited,
}

impl Norm {
    /// What a term must have for its size to be settled and finite.
    pub fn needs(&self) -> Inst {
        match self {
            Norm::Skeleton => Inst::SKELETON,
            Norm::Typed => Inst::TYPED,
            Norm::Size | Norm::Ranks(_) | Norm::Unvisited => Inst::GROUND,
            Norm::Focused { needs, .. } => *needs,
        }
    }

    /// Whether an argument with `inst` is measured by its value, in place of its size.
    pub fn takes_value(&self, inst: Inst) -> bool {
        inst.contains(Inst::INTEGER) && !matches!(self, Norm::Ranks(_))
    }

    /// The arguments that are measured, of those that have `inst`.
    pub fn measured<'a>(&'a self, inst: &'a [Inst]) -> impl Iterator<Item = (usize, Inst)> + 'a {
        inst.iter().copied().enumerate().filter(|(_, inst)| inst.contains(self.needs()))
    }

    pub fn constant_weight(&self, constant: Constant) -> i64 {
        match self {
            Norm::Ranks(ranks) => ranks.get(&constant).copied().unwrap_or(0),
            _ => 0,
        }
    }

    pub fn weight(&self, functor: Functor) -> i64 {
        match self {
            Norm::Skeleton | Norm::Size | Norm::Typed => 1,
            Norm::Focused { functor: focus, .. } => i64::from(*focus == functor),
            Norm::Ranks(_) | Norm::Unvisited => 0,
        }
    }

    /// How many times each argument of `functor` counts.
    pub fn factors(&self, functor: Functor, layout: &TermLayout) -> impl Iterator<Item = i64> {
        layout.fields(functor).enumerate().map(move |(position, field)| match self {
            _ if !field.inherited(self.needs()).contains(self.needs()) => 0,
            Norm::Focused { functor: focus, factors, .. } if *focus == functor => factors[position],
            Norm::Focused { elsewhere, .. } => *elsewhere,
            _ => 1,
        })
    }
}
