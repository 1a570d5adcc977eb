//! Which terms may stand at a place, by what the clauses write there.
//!
//! Arguments and variables that meet are merged, and so are the parts of their terms, as in Steensgaard's analysis of
//! pointers. In `member(A-B, Edges), road(A, B)`, the first part of an edge shares its place with that of a road.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::{Clause, Constants, Goal, GoalKind, Mark, PredicateId, Program, Property, Type};
use crate::syntax::{Atom, Constant, Kind, Term, Var, cons};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Place(usize);

/// What is written at one place.
#[derive(Default)]
pub struct Shape {
    /// With the places of their arguments. All cells of a list share one place.
    compounds: Vec<(Atom, Vec<Place>)>,
    pub constants: Vec<Constant>,
    /// One of the compounds holds a variable.
    pub is_built: bool,
    pub is_evaluated: bool,
    /// A goal whose clauses are not followed may put anything here, or below.
    pub is_unknown: bool,
}

pub struct Shapes<'p> {
    program: &'p Program,
    sets: UnionFind<usize>,
    shapes: Vec<Shape>,
    /// The place of each predicate's first argument; the others follow it.
    arguments: FxHashMap<PredicateId, usize>,
    unread: Vec<(PredicateId, usize)>,
}

/// The clause that is being read, with the places of its first argument and its first variable.
#[derive(Clone, Copy)]
struct Scope {
    predicate: PredicateId,
    arguments: usize,
    variables: usize,
}

impl<'p> Shapes<'p> {
    /// Of a predicate and all that it calls.
    pub fn of_predicate(program: &'p Program, predicate: PredicateId) -> Shapes<'p> {
        let mut shapes = Shapes::new(program);
        shapes.arguments_of(predicate);
        shapes.read_callees()
    }

    /// Of some goals of a clause and all that they call. The clause's head is left out.
    pub fn of_goals<'g>(
        program: &'p Program,
        (predicate, clause): (PredicateId, &Clause),
        goals: impl Iterator<Item = &'g Goal>,
    ) -> Shapes<'p> {
        let mut shapes = Shapes::new(program);
        let variables = shapes.fresh(clause.variable_count);
        let goals: Vec<&Goal> = goals.flat_map(Goal::all_goals).collect();
        let recurs = goals.iter().any(|goal| goal.callee() == Some(predicate));
        let arguments = if recurs { shapes.arguments_of(predicate) } else { 0 };
        goals.into_iter().for_each(|goal| shapes.goal(goal, Scope { predicate, arguments, variables }));
        shapes.read_callees()
    }

    /// The place of an argument after [`Shapes::of_predicate`].
    pub fn argument(&self, position: usize) -> Place {
        Place(self.sets.find(position))
    }

    /// The place of a variable after [`Shapes::of_goals`].
    pub fn variable(&self, var: Var) -> Place {
        Place(self.sets.find(var.index()))
    }

    pub fn at(&self, place: Place) -> &Shape {
        &self.shapes[self.sets.find(place.0)]
    }

    /// The name of each compound at a place, with the places of its arguments.
    pub fn compounds(&self, place: Place) -> impl Iterator<Item = (Atom, Vec<Place>)> {
        let roots = |parts: &[Place]| parts.iter().map(|part| Place(self.sets.find(part.0))).collect();
        self.at(place).compounds.iter().map(move |(name, parts)| (*name, roots(parts)))
    }

    /// The places of the arguments of such a compound, if one is written here.
    pub fn parts(&self, place: Place, name: Atom, arity: usize) -> Option<Vec<Place>> {
        self.compounds(place).find(|(own, parts)| *own == name && parts.len() == arity).map(|(_, parts)| parts)
    }

    pub fn item(&self, list: Place) -> Option<Place> {
        self.parts(list, cons(), 2).map(|parts| parts[0])
    }

    fn new(program: &'p Program) -> Shapes<'p> {
        let (shapes, arguments, unread) = Default::default();
        Shapes { program, sets: UnionFind::new_empty(), shapes, arguments, unread }
    }

    fn fresh(&mut self, count: usize) -> usize {
        let first = self.shapes.len();
        for _ in 0..count {
            self.sets.new_set();
            self.shapes.push(Shape::default());
        }
        first
    }

    fn shape(&mut self, place: usize) -> &mut Shape {
        &mut self.shapes[self.sets.find_mut(place)]
    }

    /// Library predicates serve many shapes, so each call of one gets places of its own.
    fn arguments_of(&mut self, id: PredicateId) -> usize {
        let predicate = &self.program[id];
        if let Some(first) = self.arguments.get(&id).filter(|_| !predicate.is_generic()) {
            return *first;
        }
        let first = self.fresh(predicate.key.arity);
        (first..first + predicate.key.arity).for_each(|place| self.shape(place).is_unknown = !predicate.is_closed());
        self.arguments.insert(id, first);
        self.unread.push((id, first));
        first
    }

    fn read_callees(mut self) -> Self {
        while let Some((predicate, arguments)) = self.unread.pop() {
            for clause in &self.program[predicate].clauses {
                let scope = Scope { predicate, arguments, variables: self.fresh(clause.variable_count) };
                (arguments..).zip(&clause.head).for_each(|(place, arg)| self.write(place, arg, scope));
                clause.body.all_goals().for_each(|goal| self.goal(goal, scope));
            }
        }
        self
    }

    fn goal(&mut self, goal: &Goal, scope: Scope) {
        let places = |term: &Term| term.variables().map(|var| scope.variables + var.index()).collect::<Vec<_>>();
        match &goal.kind {
            GoalKind::Call { predicate, args } => {
                let first = if *predicate == scope.predicate { scope.arguments } else { self.arguments_of(*predicate) };
                (first..).zip(args).for_each(|(place, arg)| self.write(place, arg, scope));
            }
            GoalKind::Unify(left, right) => {
                let place = self.fresh(1);
                [left, right].into_iter().for_each(|side| self.write(place, side, scope));
            }
            GoalKind::Arithmetic(arithmetic) => {
                arithmetic.sides.iter().flat_map(places).for_each(|place| self.shape(place).is_evaluated = true);
            }
            GoalKind::Builtin { .. } if goal.is_comparison() => {}
            GoalKind::Builtin { builtin, args } => {
                let mut named = FxHashMap::default();
                for (parameter, arg) in builtin.modes[0].signature.parameters.iter().zip(args) {
                    let place = self.fresh(1);
                    self.write(place, arg, scope);
                    let may_bind = parameter.mark != Mark::In || builtin.modes.len() > 1;
                    self.declare(place, &parameter.ty, may_bind && !goal.has(Property::MAKES_SPINE), &mut named);
                }
            }
            GoalKind::Collect { .. } | GoalKind::Opaque(_) => {
                goal.arguments().into_iter().flat_map(places).for_each(|place| self.shape(place).is_unknown = true);
            }
            _ => {}
        }
    }

    /// What the type of a built-in's argument says. Those with one type variable share a place.
    fn declare(&mut self, place: usize, ty: &Type, may_bind: bool, named: &mut FxHashMap<Atom, usize>) {
        match ty {
            Type::Parameter(name) => self.merge(place, *named.entry(*name).or_insert(place)),
            Type::List(element) => {
                let item = self.add_compound(place, cons(), 2)[0];
                self.shape(place).is_built |= may_bind;
                self.declare(item.0, element, may_bind, named);
            }
            Type::Constant(kinds) => self.shape(place).is_evaluated |= kinds.within(Constants::NUMBER),
            _ => self.shape(place).is_unknown |= may_bind,
        }
    }

    fn write(&mut self, place: usize, term: &Term, scope: Scope) {
        let mut later = vec![(place, term)];
        while let Some((place, term)) = later.pop() {
            match &term.kind {
                Kind::Var(var) => self.merge(place, scope.variables + var.index()),
                Kind::Constant(constant) => self.shape(place).constants.push(*constant),
                Kind::Compound(name, args) => {
                    self.shape(place).is_built |= term.variables().next().is_some();
                    let parts = self.add_compound(place, *name, args.len());
                    let (items, tail) = term.list_parts();
                    if items.is_empty() {
                        later.extend(parts.into_iter().map(|part| part.0).zip(term.args()).rev());
                    } else {
                        later.extend(items.into_iter().map(|item| (parts[0].0, item)).chain([(place, tail)]).rev());
                    }
                }
            }
        }
    }

    fn add_compound(&mut self, place: usize, name: Atom, arity: usize) -> Vec<Place> {
        self.parts(Place(place), name, arity).unwrap_or_else(|| {
            let first = self.fresh(arity);
            let is_tail = |at: usize| (name, arity, at) == (cons(), 2, 1);
            let parts: Vec<Place> = (0..arity).map(|at| Place(if is_tail(at) { place } else { first + at })).collect();
            self.shape(place).compounds.push((name, parts.clone()));
            parts
        })
    }

    fn merge(&mut self, a: usize, b: usize) {
        let mut later = vec![(a, b)];
        while let Some((a, b)) = later.pop() {
            let (a, b) = (self.sets.find_mut(a), self.sets.find_mut(b));
            if !self.sets.union(a, b) {
                continue;
            }
            let gone = if self.sets.find_mut(a) == a { b } else { a };
            let mut gone = std::mem::take(&mut self.shapes[gone]);
            let kept = self.shape(a);
            kept.constants.append(&mut gone.constants);
            kept.is_built |= gone.is_built;
            kept.is_evaluated |= gone.is_evaluated;
            kept.is_unknown |= gone.is_unknown;
            for (name, parts) in gone.compounds {
                match kept.compounds.iter().find(|(own, theirs)| *own == name && theirs.len() == parts.len()) {
                    Some((_, theirs)) => later.extend(theirs.iter().zip(parts).map(|(a, b)| (a.0, b.0))),
                    None => kept.compounds.push((name, parts)),
                }
            }
        }
    }
}
