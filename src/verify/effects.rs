//! What running a goal may do besides giving answers.
//!
//! Whatever blockgen cannot see into is taken to do anything.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::program::{Goal, GoalKind, Key, Nature, Opacity, Predicate, PredicateId, Program};

/// Goals that prepare the Prolog process for a program, and touch nothing outside it.
const SET_UP: &str = "assert asserta assertz retract retractall recorda recordz nb_setval b_setval flag op current_op \
    set_prolog_flag create_prolog_flag current_prolog_flag prolog_load_context dynamic discontiguous multifile table \
    use_module ensure_loaded consult load_files [|]";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hazard {
    /// A side effect that ends with the Prolog process.
    SetUp(Key),
    Effect(Key),
    Unknown(Key),
    /// A goal that is passed as an argument.
    HiddenGoal,
}

impl fmt::Display for Hazard {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Hazard::SetUp(key) | Hazard::Effect(key) => write!(out, "{key}, which has a side effect"),
            Hazard::Unknown(key) => write!(out, "{key}, of which blockgen does not know what it does"),
            Hazard::HiddenGoal => write!(out, "a goal that is passed as an argument, and may have a side effect"),
        }
    }
}

pub struct Effects<'p> {
    program: &'p Program,
    setting_up: FxHashSet<PredicateId>,
    reaching_out: FxHashSet<PredicateId>,
}

impl<'p> Effects<'p> {
    pub fn new(program: &'p Program) -> Self {
        let reaching = |is_wanted: fn(Hazard) -> bool| {
            let holders = program.predicates().iter().filter(|predicate| own_hazards(predicate).any(is_wanted));
            program.graph.reaching(holders.map(|predicate| predicate.id))
        };
        let setting_up = reaching(|hazard| matches!(hazard, Hazard::SetUp(_)));
        Effects { program, setting_up, reaching_out: reaching(|hazard| !matches!(hazard, Hazard::SetUp(_))) }
    }

    /// One reason not to call a predicate, if there is any.
    pub fn hazard(&self, id: PredicateId) -> Option<Hazard> {
        own_hazards(&self.program[id]).next().or_else(|| {
            let is_hazardous = self.setting_up.contains(&id) || self.reaching_out.contains(&id);
            let reached = is_hazardous.then(|| self.program.graph.reachable_from([id]))?;
            let first = reached.into_iter().filter(|id| own_hazards(&self.program[*id]).next().is_some()).min()?;
            own_hazards(&self.program[first]).next()
        })
    }

    pub fn sets_up(&self, id: PredicateId) -> bool {
        self.setting_up.contains(&id)
    }

    /// Whether a goal may do more than set the process up.
    pub fn reaches_out(&self, goal: &Goal) -> bool {
        goal.all_goals().any(|goal| {
            hazard_of(goal).is_some_and(|hazard| !matches!(hazard, Hazard::SetUp(_)))
                || goal.callee().is_some_and(|callee| self.reaching_out.contains(&callee))
        })
    }
}

fn own_hazards(predicate: &Predicate) -> impl Iterator<Item = Hazard> {
    let undefined = (predicate.nature == Nature::External).then_some(Hazard::Unknown(predicate.key));
    undefined.into_iter().chain(predicate.all_goals().filter_map(hazard_of))
}

fn hazard_of(goal: &Goal) -> Option<Hazard> {
    let sets_up = |key: Key| SET_UP.split(' ').any(|name| key.name == name);
    let opacity = match goal.kind {
        GoalKind::Builtin { builtin, .. } if builtin.has_effect() => {
            return Some(if sets_up(builtin.key) { Hazard::SetUp(builtin.key) } else { Hazard::Effect(builtin.key) });
        }
        GoalKind::Arithmetic(ref arithmetic) => return arithmetic.impure_function().map(Hazard::Effect),
        GoalKind::Opaque(opacity) => opacity,
        _ => return None,
    };
    let Some(key) = called(goal) else { return Some(Hazard::HiddenGoal) };
    match (opacity, key.name.as_str()) {
        (Opacity::Throw, "halt") => Some(Hazard::Effect(key)),
        // An asserted rule runs when its head is called.
        (Opacity::Constraint, "when" | "freeze") | (Opacity::UnknownClosure, "assert" | "asserta" | "assertz") => {
            Some(Hazard::HiddenGoal)
        }
        (Opacity::Throw | Opacity::Constraint, _) => None,
        _ if sets_up(key) => Some(Hazard::SetUp(key)),
        (Opacity::UnknownPredicate | Opacity::Deferred, _) => Some(Hazard::Unknown(key)),
        (Opacity::UnknownClosure | Opacity::Catch, _) => Some(Hazard::HiddenGoal),
    }
}

/// The predicate that an opaque goal names, inside any module, `call/N` or grammar rule's braces.
fn called(goal: &Goal) -> Option<Key> {
    let (mut term, mut extra) = (&goal.written, 0);
    while let Some((":", [_, inner, more @ ..]) | ("call" | "{}", [inner, more @ ..])) = term.parts() {
        (term, extra) = (inner, extra + more.len());
    }
    Key::of(term, extra)
}
