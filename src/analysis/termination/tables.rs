//! What a `:- table` directive means for a proof.

use crate::program::{Key, Nature, Predicate, Program, conjuncts};
use crate::syntax::Term;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Table {
    /// Each variant of a call has its own set of answers.
    Plain,
    /// A plain table that may not be in force: it is declared under `:- if`, or the engine has no tabling.
    Doubtful,
    /// It has modes or options, as `:- table total(_, sum)` has. Its answers need not be those of its clauses.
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
            _ => {}
        }
    }
    Some(Table::Moded)
}

fn is_plainly(item: &Term, key: Key) -> bool {
    !matches!(item.parts(), Some(("as", _))) && Key::from_indicator(item) == Some(key)
}
