//! What a cut tells the alternatives that it would discard: they run only if the way to it has failed.
//!
//! Only such conditions are kept as go on failing however variables are bound later. Terms that do
//! not unify never will, and a comparison fails only on numbers.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::store::{Narrowing, Store};
use crate::syntax::{Arguments, Atom, Kind, Term, Var};
use crate::termination::instantiation::Inst;
use crate::termination::problem::{Goal, GoalKind, GoalSite};
use crate::termination::steps::{Attempt, Steps};

/// One step on the way to a cut.
#[derive(Clone)]
pub struct Condition {
    pub kind: ConditionKind,
    pub args: Arguments,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ConditionKind {
    Unifies,
    /// `is/2` on a fresh variable, which cannot fail.
    Evaluates,
    /// `X = f(X)` on a fresh variable. That cannot fail, but what becomes of the variable is not followed.
    TiesAKnot,
    /// A built-in that binds nothing, on ground terms.
    Test(Atom),
    TypeTest(Atom),
}

impl Condition {
    pub fn can_fail(&self) -> bool {
        !matches!(self.kind, ConditionKind::Evaluates | ConditionKind::TiesAKnot)
    }
}

/// Conditions that do not all hold.
#[derive(Clone)]
pub struct Exclusion {
    site: GoalSite,
    conditions: Vec<Condition>,
    /// Whether the clause that is being written says so already.
    pub is_stated: bool,
}

pub enum Standing {
    /// One of the conditions is seen to fail, so there is no more to learn.
    Met,
    /// All of them hold, so this branch is never run.
    Broken,
    /// With a goal that says what is left of it, if the sizes can use that.
    Open(Option<Goal>),
}

impl Exclusion {
    /// The variables that are fresh in `store`, or not there yet, become new ones that belong to the exclusion.
    pub fn new(site: GoalSite, conditions: &[Condition], store: &mut Store) -> Exclusion {
        let variables = conditions.iter().flat_map(|it| &it.args).flat_map(Term::variables).unique();
        let local = variables.filter(|&var| var.index() >= store.known.len() || store.is_fresh(var)).collect_vec();
        let names: FxHashMap<Var, Term> = local.into_iter().map(|var| (var, store.fresh_variable())).collect();
        let rename = |it: &Condition| Condition { kind: it.kind, args: replaced(&it.args, &names) };
        Exclusion { site, conditions: conditions.iter().map(rename).collect(), is_stated: false }
    }

    pub fn standing(&self, store: &Store, steps: &mut Steps) -> Attempt<Standing> {
        steps.spend(store.known.len() / 4)?;
        let mut trial = store.clone();
        let mut denial =
            Denial { site: self.site, definitions: Vec::new(), ways: Vec::new(), is_spoilt: false, is_closed: false };
        for Condition { kind, args } in &self.conditions {
            let args = trial.bindings.apply_all(args, steps)?;
            match *kind {
                ConditionKind::Unifies => {
                    let Some(narrowings) = trial.unify(&args[0], &args[1], steps)? else { return Ok(Standing::Met) };
                    narrowings.into_iter().for_each(|narrowing| denial.deny_narrowing(narrowing, store, &trial));
                }
                ConditionKind::Evaluates => {
                    trial.assume(&args[0], Inst::GROUND);
                    denial.definitions.push(denial.goal(GoalKind::ending("is", &args)));
                }
                ConditionKind::Test(name) => denial.deny(&name, &args),
                ConditionKind::TypeTest(name) => match trial.type_test(&name, &args[0]) {
                    Some(true) => {}
                    Some(false) => return Ok(Standing::Met),
                    None => denial.is_spoilt = true,
                },
                ConditionKind::TiesAKnot => return Ok(Standing::Met),
            }
        }
        Ok(match denial {
            Denial { is_spoilt: true, .. } => Standing::Open(None),
            Denial { ways, .. } if ways.is_empty() => Standing::Broken,
            Denial { site, ways, .. } => Standing::Open(Some(Goal { site, kind: GoalKind::Or(ways) })),
        })
    }
}

/// The ways in which the undecided conditions can have failed, as goals.
struct Denial {
    site: GoalSite,
    definitions: Vec<Goal>,
    ways: Vec<Vec<Goal>>,
    /// One of the ways cannot be said, or says nothing of sizes.
    is_spoilt: bool,
    /// The last condition may have bound something, which a further way would have to speak of.
    is_closed: bool,
}

impl Denial {
    fn goal(&self, kind: GoalKind) -> Goal {
        Goal { site: self.site, kind }
    }

    fn deny(&mut self, name: &str, args: &[Term]) {
        self.is_spoilt |= self.is_closed;
        let failure = self.goal(GoalKind::Not(vec![self.goal(GoalKind::ending(name, args))]));
        self.ways.push(self.definitions.iter().cloned().chain([failure]).collect());
    }

    fn deny_narrowing(&mut self, narrowing: Narrowing, store: &Store, trial: &Store) {
        let Narrowing::Term(var, term) = narrowing else { return self.is_spoilt = true };
        // A variable of the exclusion's own has been given its inst in the trial.
        let inst = if store.is_fresh(var) { trial.known[var.index()] } else { store.known[var.index()] };
        let are_integers = inst.contains(Inst::GROUND) && store.inst(&term).contains(Inst::INTEGER);
        self.is_spoilt |= !are_integers && !inst.contains(Inst::LIST);
        let binds = !are_integers && !term.is_nil();
        self.deny("=", &[Term::var(var), term]);
        self.is_closed |= binds;
    }
}

fn replaced(terms: &[Term], names: &FxHashMap<Var, Term>) -> Arguments {
    let replace = |term: &Term| match &term.kind {
        Kind::Var(var) => names.get(var).unwrap_or(term).clone(),
        Kind::Constant(_) => term.clone(),
        Kind::Compound(name, args) => Term::with_args(*name, replaced(args, names)),
    };
    terms.iter().map(replace).collect()
}
