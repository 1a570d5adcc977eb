//! Checks the table of built-ins against SWI-Prolog, mode by mode. `prolog/builtins.pl` makes the calls.

use itertools::Itertools;

use crate::prolog::swipl;
use crate::support::{Scratch, run};

const MODES: &str = include_str!("../../src/program/builtins/modes.txt");
const LIBRARY_NAMES: &str = include_str!("../../src/program/builtins/library_names.txt");

#[test]
fn every_line_holds_on_swi_prolog() {
    assert_eq!(faults(MODES), "");
}

#[test]
fn each_kind_of_false_line_is_caught() {
    for (line, fault) in [
        ("no_such_predicate(+atom)        det      logical  total", "undefined"),
        ("atom_length(-atom,+nonneg)      det      logical  raises", "too_soon"),
        ("atom_length(+atomic,-atom)      det      logical  total", "ill_typed"),
        ("succ(+integer,-nonneg)          det      logical  total", "raised"),
        ("last(+list(T),-T)               det      logical  total", "answers(0)"),
        ("length(-list,-nonneg)           nondet   logical  total", "endless"),
        ("length(+list,-nonneg)           endless  logical  total", "always_ends"),
        ("memberchk(-T,+list(T))          semidet  logical  total", "not_a_test"),
        ("succ(+nonneg,+nonneg)           semidet  logical  total", "needless_input"),
        ("write(+nonvar)                  det      effect   raises", "needless_input"),
    ] {
        let found = faults(line);
        assert!(found.contains(fault), "`{line}` gives `{found}`, not {fault}");
    }
}

#[test]
fn the_lines_of_a_predicate_stand_together() {
    let scattered: Vec<_> = lines(MODES).map(|line| line.indicator()).dedup().duplicates().collect();
    assert_eq!(scattered, [""; 0]);
}

#[test]
fn library_names_are_sorted_and_cover_the_table() {
    let names: Vec<_> = LIBRARY_NAMES.lines().collect();
    assert!(names.is_sorted_by(|earlier, later| earlier < later));
    let indicators = lines(MODES).map(|line| line.indicator());
    let missing: Vec<_> = indicators.filter(|name| names.binary_search(&name.as_str()).is_err()).collect();
    assert_eq!(missing, [""; 0]);
}

/// What SWI-Prolog finds wrong with the lines of `table`.
fn faults(table: &str) -> String {
    let folder = Scratch::with(&[]);
    let terms = lines(table).map(|line| line.as_term()).join("\n");
    run(&mut swipl(&folder, "builtins.pl", "check_table"), terms).exits(0).stderr
}

struct Line<'a> {
    name: &'a str,
    /// The marked types, as they stand between the brackets.
    arguments: &'a str,
    claims: [&'a str; 3],
}

fn lines(table: &str) -> impl Iterator<Item = Line<'_>> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with('#')).map(|line| {
        let columns = line.split("  ").map(str::trim).filter(|column| !column.is_empty());
        let [call, claims @ ..] = columns.collect_array::<4>().unwrap_or_else(|| panic!("not four columns: {line}"));
        let (name, arguments) = call.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((call, ""));
        Line { name, arguments, claims }
    })
}

impl Line<'_> {
    fn indicator(&self) -> String {
        // Each argument has one mark, and a type has none.
        format!("{}/{}", self.name, self.arguments.matches(['+', '-', '?']).count())
    }

    fn as_term(&self) -> String {
        let Line { name, arguments, claims } = self;
        let name = name.replace('\\', "\\\\");
        format!("line('{name}({arguments})', '{name}', [{arguments}], {}).", claims.join(", "))
    }
}
