//! What it takes for a goal to run early.
//!
//! Earliness is tracked by argument. A [`Use`] is a procedure called with some inputs still to come.
//! It must never bind those inputs, so wherever it would look at one, something has to wait: the
//! procedure itself by a block declaration, or a built-in by a wrapper. This is what the paper's
//! robust typing, input-linearity and B-groundness secure; here each look is followed directly.

mod overlap;
mod propagation;
mod rivals;
mod whole;

use rustc_hash::{FxHashMap, FxHashSet};

pub use rivals::{are_rivals, has_test, is_choice_of_tests};
pub use whole::only_evaluates;

use super::flow::descent::Level;
use super::flow::{Flow, ProcedureId, Step};
pub use super::precedence::shares_loose_variable;
use crate::program::{Clause, Conjunction, Goal, Positions};
use crate::syntax::Var;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Use {
    pub procedure: ProcedureId,
    /// The inputs that may be incomplete when it is called.
    pub early: Positions,
    /// Those of them that have their [spines](super::flow::spine), and lack only items.
    pub with_spine: Positions,
    /// Those of these whose items lack only their last argument.
    pub with_keys: Positions,
    /// The incomplete inputs in which every term of no known type arrives [`whole`].
    pub whole: Positions,
}

impl Use {
    pub fn safe(procedure: ProcedureId) -> Use {
        Use::early(procedure, Positions::NONE)
    }

    pub fn early(procedure: ProcedureId, early: Positions) -> Use {
        Use { procedure, early, with_spine: Positions::NONE, with_keys: Positions::NONE, whole: Positions::NONE }
    }

    /// The inputs that may be unbound when it is called.
    pub fn unbound(self) -> Positions {
        self.early.without(self.with_spine)
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Site<'p> {
    pub procedure: ProcedureId,
    pub clause: &'p Clause,
    pub conjunction: &'p Conjunction,
    /// `None` for the head.
    pub goal: Option<&'p Goal>,
}

/// What one use needs of its own clauses.
#[derive(Default)]
pub struct Needs<'p> {
    /// The arguments that must be bound before a clause is chosen.
    pub waits: Positions,
    /// The inputs that may still be incomplete after that.
    pub incomplete: Positions,
    pub demands: Vec<Demand<'p>>,
}

#[derive(Clone, Debug)]
pub struct Demand<'p> {
    pub site: Site<'p>,
    /// Set if the goal stands ahead of a producer in its own clause.
    pub lateness: Option<Lateness<'p>>,
    pub kind: DemandKind<'p>,
}

#[derive(Clone, Copy, Debug)]
pub struct Lateness<'p> {
    pub var: Var,
    pub producer: &'p Goal,
}

#[derive(Clone, Debug)]
pub enum DemandKind<'p> {
    Call(Use),
    /// The built-in must wait for these variables.
    Wrap(Vec<Var>),
    Obstacle(Obstacle<'p>),
}

/// Why waiting would not be enough.
#[derive(Clone, Copy, Debug)]
pub enum Obstacle<'p> {
    /// A pattern reaches below the top of this argument, and a block sees only the top.
    NotFlat {
        position: usize,
    },
    /// Two terms are unified, and one may not be there yet.
    NonLinear,
    /// It looks at a term that may never be bound, or that is half input and half output.
    Indefinite,
    /// It is a built-in or a control construct, which cannot be made to wait.
    Unblockable,
    /// It cuts while goals before the cut may still be waiting.
    Cuts,
    /// Its clauses are out of sight.
    Unseen,
    /// A variable that arithmetic would wait for may be bound to something other than a number.
    NotNumber(Var),
    /// This producer may bind it to a term outside its type, before it rejects that term.
    Retyped {
        producer: &'p Goal,
    },
    Watches {
        committer: &'p Goal,
    },
    /// This later goal can raise an error before the waiting one has had its say.
    Overtaken {
        guarded: &'p Goal,
    },
    /// Its recursion does not take its input apart, so it may loop on a partial one.
    NotRobust,
}

impl Obstacle<'_> {
    /// Whether waiting would make things worse, rather than merely not be enough.
    pub fn does_harm(&self) -> bool {
        matches!(self, Obstacle::NotRobust | Obstacle::Watches { .. } | Obstacle::Overtaken { .. })
    }
}

/// All that one early goal needs, at and below it, for as far as its late input may be incomplete. A call
/// below that is early only by its own clause has requirements of its own.
#[derive(Clone, Debug, Default)]
pub struct Requirements<'p> {
    pub waits: Vec<(Use, Positions)>,
    pub wraps: Vec<(Site<'p>, Vec<Var>)>,
    pub obstacles: Vec<(Site<'p>, Obstacle<'p>)>,
    /// It is fed piece by piece, and its recursion does not take those pieces apart.
    pub may_loop: bool,
    /// Something in it ends only by an argument that is for the prover to find.
    pub needs_proof: bool,
}

/// The needs of each use, found on demand.
#[derive(Default)]
pub struct Waiting<'p> {
    needs: FxHashMap<Use, Needs<'p>>,
}

impl<'p> std::ops::Index<Use> for Waiting<'p> {
    type Output = Needs<'p>;

    fn index(&self, used: Use) -> &Needs<'p> {
        &self.needs[&used]
    }
}

impl<'p> Needs<'p> {
    pub fn has_wraps(&self) -> bool {
        self.demands.iter().any(|demand| matches!(demand.kind, DemandKind::Wrap(_)))
    }

    pub fn calls(&self) -> impl Iterator<Item = (&Demand<'p>, Use)> {
        self.demands.iter().filter_map(|demand| match demand.kind {
            DemandKind::Call(callee) => Some((demand, callee)),
            _ => None,
        })
    }
}

impl<'p> Waiting<'p> {
    /// These uses and those that they call, in a fixed order, as far as they are `wanted`.
    pub fn explore(
        &mut self,
        flow: &Flow<'p>,
        starts: impl IntoIterator<Item = Use>,
        wanted: impl Fn(Use) -> bool,
    ) -> Vec<Use> {
        self.walk(flow, starts.into_iter().filter(|used| wanted(*used)), |_, callee| wanted(callee))
    }

    fn walk(
        &mut self,
        flow: &Flow<'p>,
        starts: impl Iterator<Item = Use>,
        follow: impl Fn(&Needs, Use) -> bool,
    ) -> Vec<Use> {
        let mut seen = FxHashSet::default();
        let mut found: Vec<Use> = starts.filter(|used| seen.insert(*used)).collect();
        let mut next = 0;
        while let Some(&used) = found.get(next) {
            let needs = self.needs.entry(used).or_insert_with(|| propagation::needs_of(flow, used));
            found.extend(needs.calls().map(|(_, callee)| callee).filter(|it| follow(needs, *it) && seen.insert(*it)));
            next += 1;
        }
        found
    }

    pub fn requirements(&mut self, flow: &Flow<'p>, demand: &Demand<'p>) -> Requirements<'p> {
        let DemandKind::Call(callee) = demand.kind else {
            let mut requirements = Requirements::default();
            requirements.add(demand);
            return requirements;
        };
        let mut requirements = self.requirements_of_use(flow, callee);
        requirements.obstacles.splice(..0, requirements.may_loop.then_some((demand.site, Obstacle::NotRobust)));
        requirements
    }

    pub fn requirements_of_use(&mut self, flow: &Flow<'p>, callee: Use) -> Requirements<'p> {
        let mut requirements = Requirements::default();
        let (passes_on, mut has_unknown_level) = (|needs: &Needs| !needs.incomplete.is_empty(), false);
        let start = [callee].into_iter().filter(|used| !used.early.is_empty());
        for used in self.walk(flow, start, |needs, next| passes_on(needs) && !next.early.is_empty()) {
            let needs = &self[used];
            requirements.waits.extend((!needs.waits.is_empty()).then_some((used, needs.waits)));
            needs.demands.iter().for_each(|demand| requirements.add(demand));
            has_unknown_level |= passes_on(needs) && flow[used.procedure].level == Level::Unknown;
        }
        // What never waits runs at once, as it would in any Prolog, on the input that it has.
        let is_fed = !requirements.waits.is_empty() || !requirements.wraps.is_empty();
        requirements.may_loop = is_fed && has_unknown_level;
        requirements.needs_proof = flow[callee.procedure].traits.loops;
        requirements
    }

    /// What a step would need if its late operands were as it says.
    pub fn requirements_of_step(&mut self, flow: &Flow<'p>, site: Site<'p>, step: &Step<'p>) -> Requirements<'p> {
        let kind = propagation::demand_kind(flow, site, step, &step.late_operands().collect::<Vec<_>>(), &[]);
        kind.map(|kind| self.requirements(flow, &Demand { site, lateness: None, kind })).unwrap_or_default()
    }
}

impl<'p> Requirements<'p> {
    /// Whether no block or wrapper is missing, and each obstacle is of a kind that a block might get round.
    pub fn is_within_blocks(&self) -> bool {
        let is_sure = |(_, obstacle): &(Site, Obstacle)| {
            obstacle.does_harm() || matches!(obstacle, Obstacle::NotFlat { .. } | Obstacle::NonLinear)
        };
        self.waits.is_empty() && self.wraps.is_empty() && !self.obstacles.iter().any(is_sure)
    }

    fn add(&mut self, demand: &Demand<'p>) {
        match &demand.kind {
            DemandKind::Call(_) => {}
            DemandKind::Wrap(awaited) => self.wraps.push((demand.site, awaited.clone())),
            DemandKind::Obstacle(obstacle) => self.obstacles.push((demand.site, *obstacle)),
        }
    }
}

/// Whether the declaration that a procedure has now makes it wait for this input.
pub fn already_waits(flow: &Flow, procedure: ProcedureId, position: usize) -> bool {
    let unbound = flow[procedure].pattern.free().union(Positions::only(position));
    flow.predicate(procedure).specs().any(|spec| spec.marked.contains(position) && spec.marked.within(unbound))
}
