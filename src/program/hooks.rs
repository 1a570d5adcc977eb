//! The hooks of built-ins that a project defines, such as `portray/1` for `print/1`.
//!
//! A hook that the project leaves alone is taken to end. One that it defines may do anything:
//!
//! ```prolog
//! portray(Term) :- print(Term).
//! ```

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::builtins::callbacks::Called;
use super::{Clause, Constraint, Goal, GoalKind, Key, Nature, Opacity, Predicate, Program, Property};
use crate::syntax::{Atom, FileId, Term};

/// Through how many helpers a hook's clause is followed.
const DEPTH: usize = 3;

/// With this flag, the solver for integers may propagate for ever: `X #> Y, Y #> X, X #> 0`.
const PROPAGATION_FLAG: &str = "clpfd_propagation";

pub struct Hooks {
    /// The clauses that other modules can reach and that do not plainly end: the file of each, and the name that its
    /// first argument must have.
    clauses: FxHashMap<Key, Vec<(FileId, Option<Atom>)>>,
    sets_propagation: bool,
}

impl Hooks {
    fn find(program: &Program) -> Hooks {
        let is_open = |one: &Predicate, file| {
            one.nature >= Nature::Dynamic || program.module_of(file).is_none_or(|it| it == "user")
        };
        let mut hooks: FxHashMap<Key, Vec<_>> = FxHashMap::default();
        for predicate in program.predicates() {
            let Some(file) = predicate.file().filter(|file| is_open(predicate, *file)) else { continue };
            let calling = predicate.clauses.iter().filter(|clause| !plainly_ends(program, clause, DEPTH));
            let subject = |clause: &Clause| Some(clause.head.first()?.callable()?.0);
            calling.map(subject).dedup().for_each(|name| hooks.entry(predicate.key).or_default().push((file, name)));
        }
        let sets_propagation = program.project.files.iter().any(|file| {
            let mut terms = file.sentences.iter().flat_map(|sentence| sentence.term.subterms());
            let sets = |term: &Term| match term.parts() {
                Some(("set_prolog_flag", [flag, _])) => flag.as_atom().is_some_and(|it| it == PROPAGATION_FLAG),
                _ => false,
            };
            file.text.contains(PROPAGATION_FLAG) && terms.any(sets)
        });
        Hooks { clauses: hooks, sets_propagation }
    }
}

/// Whether the clause ends on any call, and changes no term: it gets to no recursion, and to no code out of sight.
fn plainly_ends(program: &Program, clause: &Clause, depth: usize) -> bool {
    clause.body.all_goals().all(|goal| match &goal.kind {
        GoalKind::Builtin { builtin, args } => {
            builtin.always_ends() && !builtin.has(Property::UPSETS_SIZES) && builtin.callbacks(args).is_empty()
        }
        GoalKind::Call { predicate, .. } => {
            let helper = &program[*predicate];
            depth > 0
                && program.runs_as_written(helper.id)
                && !program.graph.is_recursive(helper.id)
                && helper.clauses.iter().all(|clause| plainly_ends(program, clause, depth - 1))
        }
        GoalKind::Opaque(opacity) => matches!(opacity, Opacity::Throw | Opacity::Catch),
        _ => true,
    })
}

impl Program {
    /// Whether a built-in that stands in a clause of `holder` may run code that the call graph does not show.
    pub fn may_run_hidden_code(&self, holder: &Predicate, goal: &Goal) -> bool {
        let GoalKind::Builtin { builtin, args } = &goal.kind else { return false };
        let may_hold = |term: &Term, name| {
            term.as_var().is_some() || term.subterms().any(|part| part.callable().is_some_and(|it| it.0 == name))
        };
        let is_loaded = |hook| holder.scope().is_none_or(|file| self.scopes.load_graph.company(file).contains(&hook));
        let hooks = || self.hooks.get_or_init(|| Hooks::find(self));
        if goal.constraint().is_some_and(Constraint::is_on_integers) {
            return hooks().sets_propagation;
        }
        builtin.callbacks(args).into_iter().any(|called| match called {
            Called::Argument | Called::Unseen => true,
            Called::Hook(key, subject) => {
                let mut clauses = hooks().clauses.get(&key).into_iter().flatten();
                clauses.any(|(file, name)| {
                    subject.zip(*name).is_none_or(|(term, name)| may_hold(term, name)) && is_loaded(*file)
                })
            }
        })
    }
}
