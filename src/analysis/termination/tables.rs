//! What a `:- table` directive means for a proof.

use itertools::Itertools;

use crate::program::{Key, Nature, Predicate, Program, conjuncts};
use crate::syntax::{Engine, Term};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    /// Each variant of a call has its own set of answers.
    Plain,
    /// A plain table that may not be in force: it is declared under `:- if`, or the engine has no tabling.
    Doubtful,
    /// It keeps one of the answers that differ in one argument, as `:- table best(_, max)` does. That may change
    /// any number of times, so it ends only where the clauses would without it.
    Selective,
    /// It has other modes, or options, as `:- table total(_, sum)` has. Its answers need not be those of its clauses.
    Moded,
}

pub fn table_of(program: &Program, predicate: &Predicate) -> Option<Table> {
    let file = program.project.file(predicate.file().filter(|_| predicate.nature == Nature::Tabled)?);
    let mut open_conditions = 0;
    for directive in file.sentences.iter().filter_map(|sentence| sentence.directive()).flat_map(conjuncts) {
        match directive.parts() {
            Some(("if", [_])) => open_conditions += 1,
            Some(("endif", [])) => open_conditions -= 1,
            Some(("table", items)) if items.iter().flat_map(conjuncts).any(|item| is_plainly(item, predicate.key)) => {
                let has_tabling = Key::of(directive, 0).is_some_and(|table| file.engine().knows(table));
                return Some(if open_conditions == 0 && has_tabling { Table::Plain } else { Table::Doubtful });
            }
            Some(("table", items)) if items.iter().flat_map(conjuncts).any(|item| selects(item, predicate.key)) => {
                // SWI-Prolog raises an error if that argument is bound. Another engine might run the call without it.
                return Some(if file.engine() == Engine::Swi { Table::Selective } else { Table::Moded });
            }
            _ => {}
        }
    }
    Some(Table::Moded)
}

fn is_plainly(item: &Term, key: Key) -> bool {
    !matches!(item.parts(), Some(("as", _))) && Key::from_indicator(item) == Some(key)
}

fn selects(item: &Term, key: Key) -> bool {
    let is_index = |mode: &&Term| mode.as_var().is_some() || matches!(mode.parts(), Some(("index" | "+", [])));
    let moded = item.args().iter().filter(|mode| !is_index(mode)).exactly_one().ok().and_then(Term::parts);
    Key::of(item, 0) == Some(key) && matches!(moded, Some(("min" | "max" | "first" | "last" | "-", [])))
}
