//! Random terms in the shapes that a predicate's clauses expect.
//!
//! A type such as `ground` or `atom` does not say that the clauses want `s(s(0))` or `paris`. So a
//! clause's head is taken as a pattern, and each of its variables is filled in with a term for the
//! place that the body passes it to.

use fastrand::Rng;
use rustc_hash::FxHashMap;

use super::value::integer;
use crate::program::{Clause, GoalKind, PredicateId, Program};
use crate::syntax::{Kind, Term, Var};

/// Calls may pass a variable round for ever, so the number followed is bounded.
const STEPS: usize = 60;

/// Ground arguments that match the head of one clause. They need not be well typed.
pub fn sample(predicate: PredicateId, size: usize, program: &Program, random: &mut Rng) -> Option<Vec<Term>> {
    let clause = random.choice(&program[predicate].clauses)?;
    let mut shaper = Shaper { program, random, magnitude: size as i64, steps: STEPS };
    let mut values = FxHashMap::default();
    clause.head.iter().map(|pattern| shaper.fill(pattern, clause, size, &mut values)).collect()
}

struct Shaper<'a> {
    program: &'a Program,
    random: &'a mut Rng,
    magnitude: i64,
    steps: usize,
}

/// Where a clause's body puts a variable.
enum Use<'a> {
    Argument(PredicateId, usize),
    Pattern(&'a Term),
}

impl Shaper<'_> {
    /// `None` if the pattern is too large to make a readable query.
    fn fill(
        &mut self,
        pattern: &Term,
        clause: &Clause,
        size: usize,
        values: &mut FxHashMap<Var, Term>,
    ) -> Option<Term> {
        match &pattern.kind {
            Kind::Constant(_) => Some(pattern.clone()),
            Kind::Compound(..) if pattern.subterms().nth(STEPS).is_some() => None,
            Kind::Compound(name, args) => {
                let args = args.iter().map(|arg| self.fill(arg, clause, size.saturating_sub(1), values));
                Some(Term::compound(*name, args.collect::<Option<Vec<_>>>()?))
            }
            Kind::Var(var) => {
                if !values.contains_key(var) {
                    let value = self.value_for(*var, clause, size, values);
                    let value = value.unwrap_or_else(|| integer(self.random.i64(0..=self.magnitude + 1)));
                    values.insert(*var, value);
                }
                values.get(var).cloned()
            }
        }
    }

    /// `None` if the clause says nothing of the variable's shape.
    fn value_for(&mut self, var: Var, clause: &Clause, size: usize, values: &mut FxHashMap<Var, Term>) -> Option<Term> {
        self.steps = self.steps.checked_sub(1)?;
        match self.random.choice(uses(var, clause))? {
            Use::Pattern(pattern) => self.fill(pattern, clause, size, values),
            Use::Argument(callee, position) => self.argument(callee, position, size),
        }
    }

    fn argument(&mut self, callee: PredicateId, position: usize, size: usize) -> Option<Term> {
        let telling = |clause: &&Clause| clause.head[position].as_var().is_none_or(|var| !uses(var, clause).is_empty());
        let mut clauses: Vec<_> = self.program[callee].clauses.iter().filter(telling).collect();
        self.random.shuffle(&mut clauses);
        let openness = |clause: &&Clause| match &clause.head[position] {
            pattern if pattern.as_var().is_some() => usize::MAX,
            pattern => pattern.variables().count(),
        };
        let clause = if size == 0 { clauses.into_iter().min_by_key(openness) } else { clauses.pop() }?;
        self.fill(&clause.head[position], clause, size, &mut FxHashMap::default())
    }
}

fn uses(var: Var, clause: &Clause) -> Vec<Use<'_>> {
    let is_it = |term: &Term| term.as_var() == Some(var);
    let mut found = Vec::new();
    for goal in clause.body.all_goals() {
        match &goal.kind {
            GoalKind::Call { predicate, args } => {
                let positions = (0..args.len()).filter(|position| is_it(&args[*position]));
                found.extend(positions.map(|position| Use::Argument(*predicate, position)));
            }
            GoalKind::Unify(left, right) if is_it(left) => found.push(Use::Pattern(right)),
            GoalKind::Unify(left, right) if is_it(right) => found.push(Use::Pattern(left)),
            _ => {}
        }
    }
    found
}
