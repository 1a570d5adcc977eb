//! Predicates that only ever hold facts, though not all are in sight. A call sees those that are there as it starts,
//! so it ends.
//!
//! Either term expansion makes the facts, or the predicate is dynamic. A dynamic one is private to its module, and nothing there could give it a rule. `assertz(seen(X))` cannot,
//! and `assertz(Clause)` or `consult(File)` can.

use rustc_hash::FxHashSet;

use super::goal::unqualified;
use super::{Expansion, GoalKind, Key, Nature, PredicateId, Program, Property};
use crate::syntax::{Atom, FileId, Term};

/// What a module may add rules to.
enum Rules {
    For(FxHashSet<Atom>),
    Any,
}

impl Program {
    pub fn holds_only_facts(&self, id: PredicateId) -> bool {
        let predicate = &self[id];
        match predicate.nature {
            Nature::Dynamic => self.fact_stores.get_or_init(|| find(self)).contains(&id),
            Nature::Static | Nature::Scattered => {
                predicate.expansion == Some(Expansion::Facts)
                    && predicate.delays.is_empty()
                    && !predicate.skipped
                    && predicate.all_goals().all(|goal| matches!(goal.kind, GoalKind::Unify(..)))
            }
            _ => false,
        }
    }
}

fn find(program: &Program) -> FxHashSet<PredicateId> {
    let mut rules = rustc_hash::FxHashMap::default();
    let private = program
        .predicates()
        .iter()
        .filter(|it| it.nature == Nature::Dynamic && !it.exported && it.expansion < Some(Expansion::Anything));
    let stores = private.filter(|predicate| {
        let Some(file) = predicate.file().filter(|file| program.module_of(*file).is_some()) else { return false };
        let leader = program.scopes.leader(file);
        predicate.all_goals().next().is_none()
            && match rules.entry(leader).or_insert_with(|| rules_added_by(program, leader)) {
                Rules::For(names) => !names.contains(&predicate.key.name),
                Rules::Any => false,
            }
    });
    stores.map(|predicate| predicate.id).collect()
}

/// It goes by the text, as a term that is only data may yet be called.
fn rules_added_by(program: &Program, leader: FileId) -> Rules {
    let mut names = FxHashSet::default();
    let files = program.project.iter().filter(|(id, _)| program.scopes.leader(*id) == leader);
    for (_, file) in files {
        if !file.is_whole() || !file.errors.is_empty() {
            return Rules::Any;
        }
        for term in file.sentences.iter().flat_map(|sentence| sentence.term.subterms()) {
            // The name alone may be a closure, as in `maplist(assertz, Clauses)`.
            let Some(key) = Key::of(term, usize::from(term.args().is_empty())) else { continue };
            let properties = Property::of(key);
            if properties.contains(Property::LOADS_CLAUSES) {
                return Rules::Any;
            } else if properties.contains(Property::ASSERTS) {
                match term.args().first().map(unqualified).and_then(Term::parts) {
                    Some((":-" | "=>", [head, _]))
                        if let Some((name, _)) = unqualified(head).callable()
                            && name != "," =>
                    {
                        names.insert(name);
                    }
                    Some((":-" | "=>", _)) | None => return Rules::Any,
                    Some(_) => {}
                }
            }
        }
    }
    Rules::For(names)
}
