//! Unification as Prolog does it, without an occurs check, for the program transformations.
//!
//! An equation such as `X = f(X)` succeeds and makes a cyclic term. It is neither solved nor taken
//! for a failure: it is handed back, to stay in the clause as a goal.

use rustc_hash::FxHashMap;

use crate::syntax::{Arguments, Kind, Term, Var};
use crate::termination::steps::{Attempt, Steps};

#[derive(Clone, Default)]
pub struct Substitution {
    bindings: FxHashMap<Var, Term>,
}

/// What unifying did.
#[derive(Default)]
pub struct Unifier {
    pub bound: Vec<Var>,
    /// Equations that make cyclic terms.
    pub unsolved: Vec<(Term, Term)>,
}

/// Equations that are still to be solved. The last is next.
pub struct Equations(Vec<(Term, Term)>);

/// What [`Equations`] ask for next.
pub enum Demand {
    Nothing,
    Clash,
    /// The variable is unbound, and may occur in the term.
    Binding(Var, Term),
}

impl Equations {
    /// Each of `lefts` is to equal its partner in `rights`.
    pub fn new(lefts: &[Term], rights: &[Term]) -> Equations {
        Equations(lefts.iter().cloned().zip(rights.iter().cloned()).rev().collect())
    }

    /// Takes terms apart until a variable is met. Of two variables the right one is bound, unless the left one `yields`.
    pub fn demand(&mut self, known: &Substitution, yields: impl Fn(Var) -> bool, steps: &mut Steps) -> Attempt<Demand> {
        while let Some((left, right)) = self.0.pop() {
            let (left, right) = (known.apply(&left, steps)?, known.apply(&right, steps)?);
            match (&left.kind, &right.kind) {
                _ if left.same(&right) => {}
                (&Kind::Var(var), _) if yields(var) || right.as_var().is_none() => {
                    return Ok(Demand::Binding(var, right));
                }
                (_, &Kind::Var(var)) => return Ok(Demand::Binding(var, left)),
                (Kind::Compound(one, ones), Kind::Compound(other, others))
                    if one == other && ones.len() == others.len() =>
                {
                    self.0.extend(ones.iter().cloned().zip(others.iter().cloned()).rev());
                }
                _ => return Ok(Demand::Clash),
            }
        }
        Ok(Demand::Nothing)
    }
}

impl Substitution {
    /// Unifies each of `lefts` with its partner in `rights`. `None` means that they clash.
    pub fn unify(&mut self, lefts: &[Term], rights: &[Term], steps: &mut Steps) -> Attempt<Option<Unifier>> {
        let (mut unifier, mut equations) = (Unifier::default(), Equations::new(lefts, rights));
        loop {
            match equations.demand(self, |_| false, steps)? {
                Demand::Nothing => return Ok(Some(unifier)),
                Demand::Clash => return Ok(None),
                Demand::Binding(var, value) if value.variables().any(|inner| inner == var) => {
                    unifier.unsolved.push((Term::var(var), value));
                }
                Demand::Binding(var, value) => {
                    self.bind(var, value);
                    unifier.bound.push(var);
                }
            }
        }
    }

    /// `var` must be unbound, and must not occur in `value`.
    pub fn bind(&mut self, var: Var, value: Term) {
        self.bindings.insert(var, value);
    }

    /// Sharing can make the result exponentially large, so each subterm costs a step.
    pub fn apply(&self, term: &Term, steps: &mut Steps) -> Attempt<Term> {
        steps.spend(1)?;
        match &term.kind {
            Kind::Var(var) => self.bindings.get(var).map_or_else(|| Ok(term.clone()), |value| self.apply(value, steps)),
            Kind::Constant(_) => Ok(term.clone()),
            Kind::Compound(name, args) => Ok(Term::with_args(*name, self.apply_all(args, steps)?)),
        }
    }

    pub fn apply_all(&self, terms: &[Term], steps: &mut Steps) -> Attempt<Arguments> {
        terms.iter().map(|term| self.apply(term, steps)).collect()
    }
}

/// `terms` with every variable numbered `distance` higher.
pub fn renamed(terms: &[Term], distance: usize) -> Arguments {
    let rename = |term: &Term| match &term.kind {
        Kind::Var(var) => Term::var(Var(var.0 + distance as u32)),
        Kind::Constant(_) => term.clone(),
        Kind::Compound(name, args) => Term::with_args(*name, renamed(args, distance)),
    };
    terms.iter().map(rename).collect()
}

/// `terms` with the variables that have `values` replaced, all at once.
pub fn replaced(terms: &[Term], values: &FxHashMap<Var, Term>) -> Arguments {
    let replace = |term: &Term| match &term.kind {
        Kind::Var(var) => values.get(var).unwrap_or(term).clone(),
        Kind::Constant(_) => term.clone(),
        Kind::Compound(name, args) => Term::with_args(*name, replaced(args, values)),
    };
    terms.iter().map(replace).collect()
}
