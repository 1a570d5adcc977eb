//! Infers the types that signatures leave out, from how the clauses use each argument.
//!
//! Argument positions and variables that meet are merged into classes, and each class remembers
//! what it was used as. Uses that disagree, and type tests, leave a class `ground`: an inferred type
//! is an assumption about callers, so it must never exclude a term that the clauses cater for.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::program::{Clause, Constants, Goal, GoalKind, Parameter, PredicateId, Program, Property, Type};
use crate::syntax::{Constant, Kind, Term};

const DEPTH: usize = 3;

#[derive(Clone, Copy)]
enum Usage {
    Unused,
    /// Built from or matched against these number literals, but never evaluated.
    Numeral,
    Number {
        integral: bool,
    },
    List {
        element: usize,
    },
    Mixed,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Purpose {
    Assume,
    /// The types will be written down for the user to see, so they may follow the first of a built-in's modes.
    Guess,
}

pub fn infer_missing_types(program: &Program) -> Vec<(PredicateId, usize, Type)> {
    let open_positions = |id: PredicateId| {
        let signatures = program[id].signatures.iter();
        signatures.flat_map(|one| one.parameters.iter().positions(Parameter::is_open_to_inference))
    };
    let ids = program.predicates().iter().map(|predicate| predicate.id);
    types_by_usage(program, ids.filter(|id| open_positions(*id).next().is_some()), open_positions, Purpose::Assume)
}

impl Program {
    /// What the clauses take each argument of these predicates for.
    pub fn types_by_usage(&self, ids: &[PredicateId]) -> FxHashMap<PredicateId, Vec<Type>> {
        let mut types: FxHashMap<_, _> = ids.iter().map(|id| (*id, Vec::new())).collect();
        let positions = |id: PredicateId| 0..if types.contains_key(&id) { self[id].key.arity } else { 0 };
        for (id, _, ty) in types_by_usage(self, ids.iter().copied(), positions, Purpose::Guess) {
            types.entry(id).or_default().push(ty);
        }
        types
    }
}

fn types_by_usage<P: Iterator<Item = usize>>(
    program: &Program,
    ids: impl Iterator<Item = PredicateId>,
    open_positions: impl Fn(PredicateId) -> P + Copy + Sync,
    purpose: Purpose,
) -> Vec<(PredicateId, usize, Type)> {
    let mut relevant = program.graph.reachable_from(ids);
    // Only a closure's clauses link the callers of a library predicate.
    relevant.retain(|id| !program[*id].is_generic() || program.graph.callees(*id).any(|callee| callee != *id));
    let infer = |members: Vec<PredicateId>| {
        let mut classes = Classes {
            program,
            purpose,
            sets: UnionFind::new_empty(),
            usages: Vec::new(),
            positions: FxHashMap::default(),
        };
        for id in members.iter().filter(|id| !program[**id].is_generic()) {
            let positions = classes.positions_of(*id);
            program[*id].clauses.iter().for_each(|clause| classes.clause(clause, *id, positions));
        }
        let wanted = members.into_iter().flat_map(|id| open_positions(id).map(move |position| (id, position)));
        wanted.map(move |(id, position)| {
            let class = classes.positions_of(id) + position;
            (id, position, classes.type_of(class, DEPTH))
        })
    };
    program.graph.parts(&relevant).into_par_iter().flat_map_iter(infer).collect()
}

struct Classes<'p> {
    program: &'p Program,
    purpose: Purpose,
    sets: UnionFind<usize>,
    usages: Vec<Usage>,
    /// The class of each predicate's first argument; the others follow it.
    positions: FxHashMap<PredicateId, usize>,
}

/// The clause being read: its predicate, and the classes of its first argument and first variable.
#[derive(Clone, Copy)]
struct Within {
    predicate: PredicateId,
    positions: usize,
    variables: usize,
}

impl Classes<'_> {
    fn fresh(&mut self, count: usize) -> usize {
        let first = self.usages.len();
        for _ in 0..count {
            self.sets.new_set();
            self.usages.push(Usage::Unused);
        }
        first
    }

    fn positions_of(&mut self, id: PredicateId) -> usize {
        if let Some(first) = self.positions.get(&id) {
            return *first;
        }
        let predicate = &self.program[id];
        let first = self.fresh(predicate.key.arity);
        self.positions.insert(id, first);
        for (position, parameter) in predicate.signatures.iter().flat_map(|s| s.parameters.iter().enumerate()) {
            if !parameter.assumed {
                self.typed(first + position, &parameter.ty);
            }
        }
        first
    }

    fn used(&mut self, class: usize, usage: Usage) {
        let root = self.sets.find_mut(class);
        self.usages[root] = match (self.usages[root], usage) {
            (Usage::Unused, one) | (one, Usage::Unused) | (one @ Usage::Numeral, Usage::Numeral) => one,
            (Usage::Numeral, Usage::Number { .. }) | (Usage::Number { .. }, Usage::Numeral) => {
                Usage::Number { integral: true }
            }
            (Usage::Number { integral: a }, Usage::Number { integral: b }) => Usage::Number { integral: a || b },
            (Usage::List { element }, Usage::List { element: other }) => return self.merge(element, other),
            _ => Usage::Mixed,
        };
    }

    fn merge(&mut self, a: usize, b: usize) {
        let (a, b) = (self.sets.find_mut(a), self.sets.find_mut(b));
        if self.sets.union(a, b) {
            let root = self.sets.find_mut(a);
            self.used(root, self.usages[if root == a { b } else { a }]);
        }
    }

    fn element_of(&mut self, list: usize) -> usize {
        let element = self.fresh(1);
        self.used(list, Usage::List { element });
        element
    }

    fn typed(&mut self, class: usize, ty: &Type) {
        match ty {
            Type::List(inner) => {
                let element = self.element_of(class);
                self.typed(element, inner);
            }
            Type::Constant(kinds) if kinds.within(Constants::NUMBER) => {
                self.used(class, Usage::Number { integral: kinds.within(Constants::INTEGER) });
            }
            Type::Constant(_) | Type::Struct(..) | Type::Declared(..) => self.used(class, Usage::Mixed),
            _ => {}
        }
    }

    fn term(&mut self, class: usize, term: &Term, within: Within) {
        let mut tail = term;
        if term.as_cons().is_some() || term.is_nil() {
            let element = self.element_of(class);
            while let Some((item, rest)) = tail.as_cons() {
                self.term(element, item, within);
                tail = rest;
            }
        }
        match tail.kind {
            Kind::Var(var) => self.merge(class, within.variables + var.index()),
            Kind::Constant(Constant::Nil) => {}
            Kind::Constant(Constant::Integer(_)) => self.used(class, Usage::Numeral),
            _ => self.used(class, Usage::Mixed),
        }
    }

    fn clause(&mut self, clause: &Clause, predicate: PredicateId, positions: usize) {
        let within = Within { predicate, positions, variables: self.fresh(clause.variable_count) };
        (positions..).zip(&clause.head).for_each(|(class, arg)| self.term(class, arg, within));
        clause.body.all_goals().for_each(|goal| self.goal(goal, within));
    }

    fn goal(&mut self, goal: &Goal, within: Within) {
        match &goal.kind {
            GoalKind::Call { predicate, args } => {
                let positions = self.positions_for_call(*predicate, within);
                (positions..).zip(args).for_each(|(class, arg)| self.term(class, arg, within));
            }
            GoalKind::Unify(left, right) => {
                let class = self.fresh(1);
                [left, right].into_iter().for_each(|side| self.term(class, side, within));
            }
            GoalKind::Arithmetic(arithmetic) => {
                let integral = arithmetic.expressions().iter().any(crate::program::needs_integers);
                for var in arithmetic.expressions().iter().flat_map(Term::variables) {
                    self.used(within.variables + var.index(), Usage::Number { integral });
                }
            }
            GoalKind::TypeTest { subject, .. } => {
                subject.variables().for_each(|var| self.used(within.variables + var.index(), Usage::Mixed));
            }
            GoalKind::Builtin { args, .. } if goal.has(Property::PERMUTES) => {
                let class = self.fresh(1);
                self.element_of(class);
                args.iter().for_each(|list| self.term(class, list, within));
            }
            GoalKind::Builtin { builtin, args } if builtin.modes.len() == 1 || self.purpose == Purpose::Guess => {
                for (parameter, arg) in builtin.modes[0].signature.parameters.iter().zip(args) {
                    let class = self.fresh(1);
                    self.typed(class, &parameter.ty);
                    self.term(class, arg, within);
                }
            }
            _ => {}
        }
    }

    /// Library predicates serve many types, so each call of one gets classes of its own.
    fn positions_for_call(&mut self, id: PredicateId, within: Within) -> usize {
        let predicate = &self.program[id];
        if id == within.predicate {
            return within.positions;
        } else if !predicate.is_generic() {
            return self.positions_of(id);
        }
        let positions = self.fresh(predicate.key.arity);
        predicate.clauses.iter().for_each(|clause| self.clause(clause, id, positions));
        positions
    }

    fn type_of(&mut self, class: usize, depth: usize) -> Type {
        let root = self.sets.find_mut(class);
        match self.usages[root] {
            Usage::Number { integral: true } => Type::INTEGER,
            Usage::Number { integral: false } => Type::NUMBER,
            // A list that holds lists like itself is a tree, whose leaves are no lists.
            Usage::List { element } if depth > 0 && self.sets.find_mut(element) != root => {
                Type::list(self.type_of(element, depth - 1))
            }
            _ => Type::Ground,
        }
    }
}
