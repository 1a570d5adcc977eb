//! One way through the clauses of a routine, and the clause that is written for it.

use super::exclusion::{Condition, ConditionKind, Exclusion, Standing};
use super::store::{Narrowing, Store};
use crate::syntax::{Arguments, Term};
use crate::termination::instantiation::Inst;
use crate::termination::problem::{Clause, Goal, GoalKind, GoalSite};
use crate::termination::steps::{Attempt, Steps};

/// A table of cuts would otherwise give each row an exclusion for every row above it.
const MOST_EXCLUSIONS: usize = 16;

#[derive(Clone)]
pub struct Branch {
    pub store: Store,
    /// The arguments of the call, and whether each was fresh.
    parameters: Vec<(Term, bool)>,
    /// The goals that are left to run for real.
    body: Vec<Goal>,
    /// How many of them there are up to the last one that may loop, unless another clause has that too.
    unwritten_run: Option<usize>,
    /// What had to succeed for the branch to get here.
    conditions: Vec<Condition>,
    /// The alternatives below this height cannot tell by the conditions whether the branch gets here.
    uncertain_below: usize,
    exclusions: Vec<Exclusion>,
}

/// A branch that waits for the ones before it to be done.
pub struct Alternative {
    pub branch: Branch,
    /// How many conditions it shares with those.
    shared: usize,
}

impl Branch {
    /// The start of a call whose arguments are the first variables, and have `insts`.
    pub fn new(insts: &[Inst]) -> Branch {
        let mut store = Store::default();
        let parameters = insts.iter().map(|&inst| (store.fresh_variable(), inst == Inst::FRESH)).collect();
        store.known.copy_from_slice(insts);
        let (body, conditions, exclusions) = Default::default();
        Branch { store, parameters, body, unwritten_run: None, conditions, uncertain_below: 0, exclusions }
    }

    pub fn fork(&self) -> Alternative {
        Alternative { branch: Branch { unwritten_run: None, ..self.clone() }, shared: self.conditions.len() }
    }

    pub fn has_exclusions(&self) -> bool {
        !self.exclusions.is_empty()
    }

    /// Notes a step that may fail for reasons unknown, while there are `height` alternatives.
    pub fn lose_certainty(&mut self, height: usize) {
        self.uncertain_below = self.uncertain_below.max(height);
    }

    pub fn require(&mut self, kind: ConditionKind, args: &[Term]) {
        self.conditions.push(Condition { kind, args: args.iter().cloned().collect() });
    }

    /// Cuts back to `barrier`, as far as `alternative` at `height` is concerned. Says whether that may still run.
    pub fn spares(&self, alternative: &mut Alternative, height: usize, barrier: usize, site: GoalSite) -> bool {
        let way = &self.conditions[alternative.shared..];
        let other = &mut alternative.branch;
        // Those at or above the barrier go when this one does, so they may still count on its cuts.
        other.lose_certainty(barrier);
        if height < self.uncertain_below {
            return true;
        }
        let can_fail = way.iter().any(Condition::can_fail);
        if can_fail && other.exclusions.len() < MOST_EXCLUSIONS {
            other.exclusions.push(Exclusion::new(site, way, &mut other.store));
        }
        can_fail
    }

    /// Unifies two terms while there are `height` alternatives, and says whether that may succeed.
    pub fn unify(
        &mut self,
        [left, right]: [&Term; 2],
        site: GoalSite,
        height: usize,
        steps: &mut Steps,
    ) -> Attempt<bool> {
        let Some(narrowings) = self.store.unify(left, right, steps)? else { return Ok(false) };
        let is_leading = self.body.is_empty();
        if is_leading {
            self.narrow_head(steps)?;
        }
        for narrowing in narrowings {
            let (var, term, kind) = match narrowing {
                Narrowing::Term(var, term) => (var, term, ConditionKind::Unifies),
                Narrowing::Cycle { var, term, was_fresh } => {
                    self.lose_certainty(if was_fresh { 0 } else { height });
                    (var, term, ConditionKind::TiesAKnot)
                }
            };
            let sides = [Term::var(var), term];
            self.require(kind, &sides);
            match kind {
                ConditionKind::Unifies if is_leading => {}
                _ if is_leading => {
                    let sides = self.store.bindings.apply_all(&sides, steps)?;
                    self.write(site, GoalKind::ending("=", &sides));
                }
                _ => self.write(site, GoalKind::ending("=", &sides)),
            }
        }
        Ok(true)
    }

    /// Only unifications that come before every goal may move into the head: a later one might stop a loop.
    fn narrow_head(&mut self, steps: &mut Steps) -> Attempt<()> {
        for (parameter, _) in &mut self.parameters {
            *parameter = self.store.bindings.apply(parameter, steps)?;
        }
        Ok(())
    }

    /// Adds a goal that is sure to end.
    pub fn write(&mut self, site: GoalSite, kind: GoalKind) {
        self.body.push(Goal { site, kind });
    }

    pub fn write_run(&mut self, site: GoalSite, kind: GoalKind) {
        self.write(site, kind);
        self.unwritten_run = Some(self.body.len());
    }

    /// Whether the cuts of earlier branches let this one get here. If so, and if it is to `state` them, the clause says what they imply.
    pub fn is_allowed(&mut self, state: bool, steps: &mut Steps) -> Attempt<bool> {
        for mut exclusion in std::mem::take(&mut self.exclusions) {
            match exclusion.standing(&self.store, steps)? {
                Standing::Broken => return Ok(false),
                Standing::Met => continue,
                Standing::Open(Some(goal)) if state && !exclusion.is_stated => {
                    exclusion.is_stated = true;
                    self.body.push(goal);
                }
                Standing::Open(_) => {}
            }
            self.exclusions.push(exclusion);
        }
        Ok(true)
    }

    /// The clause for a branch that has succeeded. Nothing sees a fresh argument until then, so it is bound in the head.
    pub fn into_success(self, steps: &mut Steps) -> Attempt<Clause> {
        let argument = |(term, was_fresh): &(Term, bool)| {
            if *was_fresh { self.store.bindings.apply(term, steps) } else { Ok(term.clone()) }
        };
        let head = self.parameters.iter().map(argument).collect::<Attempt<Arguments>>()?;
        Ok(Clause { head, body: self.body, variable_count: self.store.known.len(), is_single_sided: false })
    }

    /// The clause for a branch that has failed, if it has run anything on the way.
    pub fn into_failure(mut self, steps: &mut Steps) -> Attempt<Option<Clause>> {
        let Some(length) = self.unwritten_run else { return Ok(None) };
        self.body.truncate(length);
        self.write(self.body[length - 1].site, GoalKind::ending("fail", &[]));
        self.into_success(steps).map(Some)
    }
}
