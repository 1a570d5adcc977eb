//! Checks the table of built-ins against SWI-Prolog, mode by mode. `prolog/builtins.pl` makes the calls.

use itertools::Itertools;

use crate::prolog::swipl;
use crate::support::{Scratch, run};

const MODES: &str = include_str!("../../src/program/builtins/modes.txt");
const EFFECTS: &str = include_str!("../../src/program/builtins/effects.txt");
const META: &str = include_str!("../../src/program/builtins/meta.txt");
const CLAUSES: &str = include_str!("../../src/program/builtins/library.pl");
const IMPORTED: &str = include_str!("../../src/program/builtins/imported.txt");
const PROPERTIES: &str = include_str!("../../src/program/builtins/properties.txt");
const LIBRARY_NAMES: &str = include_str!("../../src/program/builtins/library_names.txt");

#[test]
fn every_line_without_side_effects_holds_on_swi_prolog() {
    assert_eq!(faults(MODES), "");
}

#[test]
fn every_line_with_side_effects_holds_on_swi_prolog() {
    // One process for each section, so that what one leaves behind does not upset another.
    assert_eq!(EFFECTS.split("\n\n").map(faults).join(""), "");
}

#[test]
fn every_line_of_an_imported_library_holds_on_swi_prolog() {
    assert_eq!(faults(IMPORTED), "");
}

#[test]
fn every_argument_that_swi_prolog_calls_has_its_role() {
    assert_eq!(role_faults(&[MODES, EFFECTS, META].join("\n")), "");
    assert_eq!(role_faults("with_mutex(+atom,?any) det effect raises"), "with_mutex: is_a_goal(2)\n");
    assert_eq!(role_faults("with_mutex(+atom,:each) det effect raises"), "with_mutex: not_in_role(2,each)\n");
}

#[test]
fn the_clauses_of_library_predicates_answer_as_the_library_does() {
    let faults = |clauses: &str| {
        run(&mut swipl(&Scratch::with(&[]), "higher_order.pl", "check_clauses"), clauses).exits(0).stderr
    };
    assert_eq!(faults(CLAUSES), "");
    assert!(faults("member(X, [X|_]).\n").contains("differs"));
}

#[test]
fn each_kind_of_false_line_is_caught() {
    for (line, fault) in [
        ("no_such_predicate(+atom)        det      logical    total", "undefined"),
        ("atom_length(-atom,+nonneg)      det      logical    raises", "too_soon"),
        ("atom_length(+atomic,-atom)      det      logical    total", "ill_typed"),
        ("succ(+integer,-nonneg)          det      logical    total", "raised"),
        ("last(+list(T),-T)               det      logical    total", "answers(0)"),
        ("length(-list,-nonneg)           nondet   logical    total", "endless"),
        ("length(+list,-nonneg)           endless  logical    total", "always_ends"),
        ("memberchk(-T,+list(T))          semidet  logical    total", "not_a_test"),
        ("succ(+nonneg,+nonneg)           semidet  logical    total", "needless_input"),
        ("write(+nonvar)                  det      effect     raises", "needless_input"),
        ("last(+list(T),-T)               semidet  logical    total   always", "loops"),
        ("flatten(?any,-list)             det      sensitive  total", "loops"),
        ("atom_chars(-atom,+text)         det      logical    raises", "accepts_more(1"),
        ("last(+list(T),-T)               semidet  logical    total   accepts=2", "accepts_no_more(2"),
        ("succ(+nonneg,-nonneg)           det      logical    total   checks=2:integer", "checks_output(2"),
        ("last(+list(T),-T)               semidet  logical    total   checks=2:atom", "checks_nothing(2"),
        (
            "atom_string(+atomic,-string) det logical total accepts=2\natom_string(-atom,+text) det logical total",
            "lost",
        ),
    ] {
        let found = faults(line);
        assert!(found.contains(fault), "`{line}` gives `{found}`, not {fault}");
    }
}

#[test]
fn what_is_promised_of_any_success_holds_on_unruly_input() {
    let faults = |kind: &str, names: &[&str]| {
        let terms =
            lines(MODES).filter(|line| names.contains(&&*line.indicator())).map(|line| line.as_term()).join("\n");
        run(&mut swipl(&Scratch::with(&[]), "builtins.pl", &format!("check_on_success({kind})")), terms).exits(0).stderr
    };
    for (property, kind, stranger) in [("GROUNDS", "ground", "max_list/2"), ("MAKES_LIST", "list", "union/3")] {
        let names = PROPERTIES.lines().filter_map(|line| line.strip_prefix(property)).flat_map(str::split_whitespace);
        assert_eq!(faults(kind, &names.collect_vec()), "");
        assert_ne!(faults(kind, &[stranger]), "");
    }
}

#[test]
fn the_lines_of_a_predicate_stand_together() {
    let all = [MODES, EFFECTS, META, IMPORTED].into_iter().flat_map(lines);
    let scattered: Vec<_> = all.map(|line| line.indicator()).dedup().duplicates().collect();
    assert_eq!(scattered, [""; 0]);
}

#[test]
fn library_names_are_sorted_and_cover_the_table() {
    let names: Vec<_> = LIBRARY_NAMES.lines().collect();
    assert!(names.is_sorted_by(|earlier, later| earlier < later));
    let indicators = [MODES, EFFECTS, META].into_iter().flat_map(lines).map(|line| line.indicator());
    let is_missing = |name: &String| !name.starts_with('$') && names.binary_search(&name.as_str()).is_err();
    assert_eq!(indicators.filter(is_missing).collect_vec(), [""; 0]);
}

/// What SWI-Prolog finds wrong with the lines of `table`.
fn faults(table: &str) -> String {
    let folder = Scratch::with(&[]);
    let libraries = table.lines().filter_map(|line| line.strip_prefix('[')?.strip_suffix(']'));
    let imports = libraries.map(|name| format!("import({name})."));
    let terms = imports.chain(lines(table).map(|line| line.as_term())).join("\n");
    run(&mut swipl(&folder, "builtins.pl", "check_table"), terms).exits(0).stderr
}

/// What SWI-Prolog finds wrong with the goals among the arguments in `table`.
fn role_faults(table: &str) -> String {
    let terms = lines(table).map(|line| {
        let marks = line.arguments.match_indices(['+', '-', '?', ':']).map(|(at, _)| &line.arguments[at..]);
        let roles = marks.map(|rest| rest.strip_prefix(':').and_then(|role| role.split(',').next()).unwrap_or("data"));
        format!("roles('{}', [{}]).\n", line.name.replace('\\', "\\\\"), roles.format(", "))
    });
    run(&mut swipl(&Scratch::with(&[]), "higher_order.pl", "check_roles"), terms.collect::<String>()).exits(0).stderr
}

struct Line<'a> {
    name: &'a str,
    /// The marked types, as they stand between the brackets.
    arguments: &'a str,
    claims: [&'a str; 3],
    /// The columns that may be left out.
    notes: Vec<&'a str>,
}

fn lines(table: &str) -> impl Iterator<Item = Line<'_>> {
    table.lines().filter(|line| !line.is_empty() && !line.starts_with(['#', '['])).map(|line| {
        let mut columns = line.split_whitespace();
        let [call, claims @ ..] = columns.next_array::<4>().unwrap_or_else(|| panic!("not four columns: {line}"));
        let (name, arguments) = call.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((call, ""));
        Line { name, arguments, claims, notes: columns.collect() }
    })
}

impl Line<'_> {
    fn indicator(&self) -> String {
        // Each argument has one mark, and a type has none.
        format!("{}/{}", self.name, self.arguments.matches(['+', '-', '?', ':']).count())
    }

    fn as_term(&self) -> String {
        let Line { name, arguments, claims, notes } = self;
        let (name, claims) = (name.replace('\\', "\\\\"), claims.join(", "));
        let ends = notes.iter().find(|note| !note.contains('=')).unwrap_or(&"typed");
        let [accepts, checks] = ["accepts=", "checks="]
            .map(|column| notes.iter().find_map(|note| note.strip_prefix(column)).unwrap_or_default());
        format!(
            "line('{name}({arguments})', '{name}', [{arguments}], {claims})-notes({ends}, [{accepts}], [{checks}])."
        )
    }
}
