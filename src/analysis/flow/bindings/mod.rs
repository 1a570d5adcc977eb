//! What is known of each variable at one point in a clause.
//!
//! A variable that is not bound to a term here is a *leaf*: free, or of a known type.

mod unification;

use itertools::Itertools;
use smallvec::SmallVec;

use super::{Arg, Pattern};
use crate::program::{Functor, Type, Types};
use crate::syntax::{Kind, Term, Var};

/// Larger terms are followed by their types alone, which keeps every walk here short.
const LARGEST_TERM: usize = 256;
/// Room for the arguments of a call and their parts.
const SPARE_SLOTS: usize = 12;
const TYPE_DEPTH: usize = 6;
const ABRIDGED: &str = "$abridged";

/// A few variables, held without an allocation.
pub type Leaves = SmallVec<[Var; 4]>;

#[derive(Clone, Debug)]
enum Slot {
    /// Surely unbound, and shared with no leaf.
    Free,
    Known(Type),
    Bound(Term),
}

/// A look at a leaf that was not free. On an input that is still to come, it would bind it.
#[derive(Clone, Debug)]
pub enum Match {
    Split { subject: Var, functor: Functor, parts: Leaves },
    Equate(Var, Var),
}

#[derive(Clone)]
pub struct Bindings<'p> {
    types: &'p Types,
    slots: Vec<Slot>,
    compound_bindings: usize,
    /// No call gets past this point.
    pub failed: bool,
    /// Since these two were last taken.
    pub matches: Vec<Match>,
    /// A leaf that might have been other than a number was found to have a narrower type.
    pub retyped: bool,
    /// Holes were filled with terms of a definite type. That is no retyping if they were surely unbound.
    pub filled: bool,
}

impl<'p> Bindings<'p> {
    pub fn new(types: &'p Types, variable_count: usize) -> Self {
        let mut slots = Vec::with_capacity(if variable_count == 0 { 0 } else { variable_count + SPARE_SLOTS });
        slots.resize_with(variable_count, || Slot::Free);
        Bindings {
            types,
            slots,
            compound_bindings: 0,
            failed: false,
            matches: Vec::new(),
            retyped: false,
            filled: false,
        }
    }

    /// Adds one variable for each argument of a call, in order.
    pub fn receive(&mut self, pattern: &Pattern) {
        let first = self.slots.len();
        self.slots.resize_with(first + pattern.0.len(), || Slot::Free);
        for (root, arg) in (first..).zip(&pattern.0) {
            self.slots[root] = self.slot_for(arg);
        }
    }

    fn slot_for(&mut self, arg: &Arg) -> Slot {
        match arg {
            Arg::Free => Slot::Free,
            Arg::Known(ty) => Slot::Known(*ty),
            Arg::Shape(name, args) => {
                let part = |arg| {
                    let slot = self.slot_for(arg);
                    Term::var(self.add(slot))
                };
                Slot::Bound(Term::compound(*name, args.iter().map(part).collect_vec()))
            }
        }
    }

    fn add(&mut self, slot: Slot) -> Var {
        self.slots.push(slot);
        Var(self.slots.len() as u32 - 1)
    }

    /// Leaves unused the variables that another branch has added, so that none means two things.
    pub fn skip_past(&mut self, other: &Bindings) {
        self.slots.resize(self.slots.len().max(other.slots.len()), Slot::Free);
    }

    fn follow<'t>(&'t self, mut term: &'t Term) -> &'t Term {
        while let Some(Slot::Bound(value)) = term.as_var().map(|var| &self.slots[var.index()]) {
            term = value;
        }
        term
    }

    /// The term and all within it, seen through the bindings.
    fn nodes<'t>(&'t self, term: &'t Term) -> impl Iterator<Item = &'t Term> {
        let (mut next, mut later) = (Some(term), SmallVec::<[&Term; 16]>::new());
        std::iter::from_fn(move || {
            let term = self.follow(next.take().or_else(|| later.pop())?);
            if let [first, rest @ ..] = term.args() {
                next = Some(first);
                rest.iter().rev().for_each(|arg| later.push(arg));
            }
            Some(term)
        })
    }

    pub fn leaves<'t>(&'t self, term: &'t Term) -> impl Iterator<Item = Var> {
        self.nodes(term).filter_map(Term::as_var)
    }

    fn each_leaf_of(&self, var: Var, visit: &mut impl FnMut(Var)) {
        match &self.slots[var.index()] {
            Slot::Bound(term) if let Some(other) = term.as_var() => self.each_leaf_of(other, visit),
            Slot::Bound(term) => self.leaves(term).for_each(visit),
            _ => visit(var),
        }
    }

    /// The leaves of some variables, each once.
    pub fn leaves_of(&self, variables: &[Var]) -> Leaves {
        self.leaves_where(variables, |_| true)
    }

    /// Those of them whose type passes a test.
    pub fn leaves_where(&self, variables: &[Var], test: impl Fn(&Type) -> bool) -> Leaves {
        let mut leaves = Leaves::new();
        for var in variables {
            self.each_leaf_of(*var, &mut |leaf| {
                if test(self.type_of_leaf(leaf)) {
                    leaves.push(leaf);
                }
            });
        }
        leaves.sort_unstable();
        leaves.dedup();
        leaves
    }

    fn type_of_leaf(&self, leaf: Var) -> &Type {
        if let Slot::Known(ty) = &self.slots[leaf.index()] { ty } else { &Type::Open }
    }

    fn is_large(&self, term: &Term) -> bool {
        self.room_after(term, LARGEST_TERM).is_none()
    }

    /// How many of `room` nodes the term leaves over.
    fn room_after(&self, term: &Term, room: usize) -> Option<usize> {
        self.follow(term).args().iter().try_fold(room.checked_sub(1)?, |room, arg| self.room_after(arg, room))
    }

    /// The term with its bound variables replaced. A large one is given as a tuple of its leaves.
    pub fn resolve(&self, term: &Term) -> Term {
        fn substitute(bindings: &Bindings, term: &Term) -> Term {
            match &bindings.follow(term).kind {
                Kind::Compound(name, args) if !args.iter().all(|arg| bindings.is_resolved(arg)) => {
                    Term::compound(*name, args.iter().map(|arg| substitute(bindings, arg)))
                }
                other => Term::new(other.clone(), term.span),
            }
        }
        if !self.follow(term).args().is_empty() && self.is_large(term) {
            return Term::compound(ABRIDGED.into(), self.leaves(term).map(Term::var).collect_vec());
        }
        substitute(self, term)
    }

    fn is_resolved(&self, term: &Term) -> bool {
        match term.as_var() {
            Some(var) => !matches!(self.slots[var.index()], Slot::Bound(_)),
            None => term.args().is_empty(),
        }
    }

    pub fn is_free(&self, term: &Term) -> bool {
        self.follow(term).as_var().is_some_and(|leaf| matches!(self.slots[leaf.index()], Slot::Free))
    }

    /// A free variable has the type [`Type::Open`].
    pub fn type_of_var(&self, var: Var) -> Type {
        match &self.slots[var.index()] {
            Slot::Free => Type::Open,
            Slot::Known(ty) => *ty,
            Slot::Bound(term) => self.type_of(term),
        }
    }

    pub fn type_of(&self, term: &Term) -> Type {
        self.type_within(term, TYPE_DEPTH)
    }

    fn type_within(&self, term: &Term, depth: usize) -> Type {
        let term = self.follow(term);
        match &term.kind {
            Kind::Var(leaf) => self.type_of_var(*leaf),
            Kind::Constant(constant) => self.types.of_constant(*constant),
            Kind::Compound(..) if depth == 0 => {
                let leaves = self.leaves(term).map(|leaf| self.type_of_var(leaf)).collect();
                self.types.outline(&[&Type::Struct("".into(), leaves), &Type::Ground])
            }
            Kind::Compound(name, args) => self.list_type(term, depth).unwrap_or_else(|| {
                self.types.construct(*name, args.iter().map(|arg| self.type_within(arg, depth - 1)))
            }),
        }
    }

    /// The type of a list cell that leads to a proper list, found without recursion on its length.
    fn list_type(&self, cell: &Term, depth: usize) -> Option<Type> {
        let cells = || std::iter::successors(cell.as_cons(), |(_, tail)| self.follow(tail).as_cons());
        let Type::List(last) = self.type_within(cells().last()?.1, 0) else { return None };
        let join = |all: Type, (item, _)| self.types.join(&all, &self.type_within(item, depth - 1));
        let element = cells().fold(*last, join);
        Some(if element == *last { Type::List(last) } else { Type::list(element) })
    }

    pub fn has_holes(&self, var: Var) -> bool {
        match &self.slots[var.index()] {
            Slot::Bound(term) => self.type_of(term).has_holes(),
            _ => self.type_of_leaf(var).has_holes(),
        }
    }

    pub fn is_ground(&self, var: Var) -> bool {
        self.types.is_ground(&self.type_of_var(var))
    }

    /// The first leaf that keeps the term from being a complete term of this type.
    pub fn missing_part<'t>(&'t self, mut term: &'t Term, wanted: &Type) -> Option<Var> {
        let mut wanted = *wanted;
        while wanted.is_nonvar() {
            match &self.follow(term).kind {
                Kind::Var(leaf) => return self.types.lacks_parts(&self.type_of_var(*leaf), &wanted).then_some(*leaf),
                Kind::Constant(_) => return None,
                Kind::Compound(name, args) => {
                    let mut parts = self.types.components(&wanted, Functor::Compound(*name, args.len()))?;
                    (term, wanted) = (args.last()?, parts.pop()?);
                    if let Some(leaf) = args.iter().zip(&parts).find_map(|(arg, part)| self.missing_part(arg, part)) {
                        return Some(leaf);
                    }
                }
            }
        }
        None
    }

    /// What a callee can know of these arguments.
    pub fn pattern(&self, args: &[Term]) -> Pattern {
        let is_free = |leaf: &Var| matches!(self.slots[leaf.index()], Slot::Free);
        let mut free = SmallVec::<[Var; 16]>::new();
        args.iter().for_each(|arg| self.leaves(arg).filter(is_free).for_each(|leaf| free.push(leaf)));
        free.sort_unstable();
        let is_alone = |leaf: Var| {
            free.binary_search(&leaf)
                .is_ok_and(|at| free.get(at + 1) != Some(&leaf) && (at == 0 || free[at - 1] != leaf))
        };
        let flat = |term: &Term| match self.follow(term).as_var() {
            Some(leaf) if is_alone(leaf) => Arg::Free,
            _ => Arg::Known(self.types.widen(&self.type_of(term))),
        };
        let arg = |term: &Term| match &self.follow(term).kind {
            Kind::Compound(name, parts)
                if parts.iter().any(|part| self.follow(part).as_var().is_some_and(is_alone)) =>
            {
                Arg::Shape(*name, parts.iter().map(flat).collect())
            }
            _ => flat(term),
        };
        Pattern(args.iter().map(arg).collect())
    }

    /// Learns that the term has this type.
    pub fn constrain(&mut self, term: &Term, ty: &Type) {
        if let Some(leaf) = self.follow(term).as_var() {
            return self.narrow(leaf, ty);
        }
        let mut later = SmallVec::<[_; 8]>::from_iter([(term.clone(), *ty)]);
        while let Some((term, ty)) = later.pop() {
            let term = self.follow(&term);
            if let Some(leaf) = term.as_var() {
                self.narrow(leaf, &ty);
                continue;
            }
            match functor_of(term).and_then(|functor| self.types.components(&ty, functor)) {
                Some(parts) => later.extend(term.args().iter().cloned().zip(parts)),
                None => self.failed = true,
            }
        }
    }

    fn narrow(&mut self, leaf: Var, ty: &Type) {
        let narrower = match &self.slots[leaf.index()] {
            Slot::Known(old) if old == ty => return self.failed |= matches!(ty, Type::Empty),
            Slot::Known(old) => {
                let new = self.types.meet(old, ty);
                let is_narrower = new != *old && !old.is_definite();
                let flag = if fills_holes(old, &new) { &mut self.filled } else { &mut self.retyped };
                *flag |= is_narrower;
                new
            }
            _ => *ty,
        };
        self.failed |= narrower == Type::Empty;
        self.slots[leaf.index()] = Slot::Known(narrower);
    }

    /// Gives a leaf a type outright.
    pub fn assign(&mut self, leaf: Var, ty: Type) {
        self.slots[leaf.index()] = Slot::Known(ty);
    }

    /// Something that we cannot follow may have bound these variables.
    pub fn lose_track(&mut self, variables: &[Var]) {
        for leaf in self.leaves_where(variables, Type::has_holes) {
            self.assign(leaf, self.type_of_leaf(leaf).trusted());
        }
    }

    /// Like [`Bindings::lose_track`], for those that are not surely free.
    pub fn trust(&mut self, variables: &[Var]) {
        let mut known = self.leaves_where(variables, Type::has_holes);
        known.retain(|leaf| matches!(self.slots[leaf.index()], Slot::Known(_)));
        self.lose_track(&known);
    }
}

fn fills_holes(old: &Type, new: &Type) -> bool {
    match (old, new) {
        (Type::List(old), Type::List(new)) => fills_holes(old, new),
        _ => *old == Type::Open && new.is_definite(),
    }
}

pub fn functor_of(term: &Term) -> Option<Functor> {
    match &term.kind {
        Kind::Var(_) => None,
        Kind::Constant(constant) => Some(Functor::Constant(*constant)),
        Kind::Compound(name, args) => Some(Functor::Compound(*name, args.len())),
    }
}

/// Whether [`Bindings::resolve`] gave only the leaves of this term.
pub fn is_abridged(term: &Term) -> bool {
    term.parts().is_some_and(|(name, _)| name == ABRIDGED)
}
