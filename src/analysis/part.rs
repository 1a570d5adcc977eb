//! The parts of a program that can be judged, and edited, apart from each other.

use itertools::Itertools;
use rustc_hash::FxHashSet;

use crate::program::{Home, Positions, Predicate, PredicateId, Program, Signature};

/// Predicates that signatures reach, and all that call those, joined by calls.
pub struct Part {
    /// In file order.
    pub members: Vec<PredicateId>,
    /// The members that a signature reaches. No others are ever touched.
    pub reached: FxHashSet<PredicateId>,
}

/// A call whose mode is known.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Entry {
    pub predicate: PredicateId,
    /// `None` for a directive or a predicate without arguments, which need no signature.
    pub signature: Option<usize>,
    /// For one [direction](super::directions) of the signature: the `?` arguments that are given. The others are
    /// unbound. A direction makes no promise of its own, and is judged only so that no edit spoils it.
    pub given: Option<Positions>,
    /// The direction of a nonterminal in which its list is unbound.
    pub generates: bool,
}

impl Entry {
    pub fn declared(predicate: PredicateId, signature: usize) -> Entry {
        Entry { predicate, signature: Some(signature), given: None, generates: false }
    }

    pub fn is_declared(self) -> bool {
        self.signature.is_some() && self.given.is_none()
    }

    pub fn declaration(self, program: &Program) -> Option<&Signature> {
        self.signature.filter(|_| self.is_declared()).map(|at| &program[self.predicate].signatures[at])
    }
}

impl Part {
    /// The parts that a signature reaches in a named file.
    pub fn all(program: &Program) -> Vec<Part> {
        let signed = program.predicates().iter().filter(|one| one.is_closed() && !one.signatures.is_empty());
        let mut reached = program.graph.reachable_from(signed.map(|one| one.id));
        reached.retain(|id| program[*id].home != Home::Library);
        let mut relevant = program.graph.reaching(reached.iter().copied());
        // Other callers of a shared helper have no say in what is reported or written.
        let callers = program.graph.reaching(reached.iter().copied().filter(|id| program.is_named(&program[*id])));
        let needed = program.graph.reachable_from(callers);
        relevant.retain(|id| needed.contains(id));
        let parts = program.graph.parts(&relevant).into_iter().map(|members| Part {
            reached: members.iter().copied().filter(|id| reached.contains(id)).collect(),
            members,
        });
        parts.filter(|part| part.reached.iter().any(|id| program.is_named(&program[*id]))).collect()
    }

    fn closed<'p>(&self, program: &'p Program) -> impl Iterator<Item = &'p Predicate> {
        self.members.iter().map(|id| &program[*id]).filter(|one| one.is_closed())
    }

    pub fn declared_entries(&self, program: &Program) -> Vec<Entry> {
        let modes = |one: &Predicate| (0..one.signatures.len()).map(|at| Entry::declared(one.id, at)).collect_vec();
        self.closed(program).flat_map(modes).collect()
    }

    pub fn implicit_entries(&self, program: &Program) -> Vec<Entry> {
        let implicit = self.closed(program).filter(|one| one.key.arity == 0 && one.signatures.is_empty());
        implicit.map(|one| Entry { predicate: one.id, signature: None, given: None, generates: false }).collect()
    }

    pub fn has_delays(&self, program: &Program) -> bool {
        self.reached.iter().any(|id| !program[*id].delays.is_empty())
    }
}
