//! The ways to break a definition that the paper's examples do not show.

use super::page::check;

#[test]
fn nicely_moded_forbids_a_second_producer_and_a_cycle() {
    let helper = "%! copy(+A:any, -B:any).\ncopy(A, A).\n";
    check(
        &format!("{helper}%! p(+A:any, +B:any).\np(A, B) :- copy(A, B).\n"),
        "p(+,+)",
        &["nicely moded: no, `B` is an input of the head"],
    );
    let cycle = "%! next(+A:integer, -B:integer).\nnext(A, B) :- B is A + 1.\n%! p(-C:integer).\np(C) :- next(A, C), next(B, A), next(A, B).\n";
    check(
        cycle,
        "p(-)",
        &["nicely moded: no, whose producer depends on it", "well typed: no", "safe positions: not shown"],
    );
}

#[test]
fn well_typed_needs_the_types_of_inputs_and_of_the_answer() {
    check(
        "%! p(+A:atom, -N:number).\np(A, N) :- N is A + 1.\n",
        "p(+,-)",
        &["well typed: no, `A` in is/2 a complete `number`"],
    );
    check("%! p(+A:number, -N:integer).\np(A, N) :- N is A + 1.\n", "p(+,-)", &["well typed: no, `N` in the head"]);
    check("%! p(-L:list).\np([a|_]).\n", "p(-)", &["nicely moded: yes.", "well typed: no, `[a|_]` in the head"]);
    check("%! p(+A:integer, -L:list(integer)).\np(A, L) :- L = [A,B], B is A + 1.\n", "p(+,-)", &["well typed: yes"]);
}

#[test]
fn a_type_variable_takes_the_type_of_each_call() {
    let program = "%! first(+L:list(T), -X:T).\nfirst([X|_], X).\n%! p(+L:list(integer), -N:integer).\np(L, N) :- first(L, X), N is X + 1.\n";
    check(program, "p(+,-)", &["well typed: yes.", "error-free: yes"]);
    check(&program.replace("first([X|_], X)", "first(_, none)"), "p(+,-)", &["well typed: no"]);
}

#[test]
fn a_head_input_is_a_variable_or_a_flat_term_of_its_type() {
    check("%! p(+A:any).\np(one).\n", "p(+)", &["simply typed: no, the type allows a variable"]);
    check("%! p(+A:list).\np([]).\np(none).\n", "p(+)", &["robustly typed: no, `none` in the head can never be"]);
    check("%! p(+A:list).\np([_]).\n", "p(+)", &["simply typed: no, `[_]` in the head is not flat"]);
}

#[test]
fn robustly_typed_keeps_an_output_pattern_away_from_a_free_input() {
    let program = "%! p(+L:list, -X:any).\np(L, X) :- copy(L, [X|_]).\n%! copy(+A:list, -B:list).\ncopy(A, A).\n";
    check(program, "p(+,-)", &["well typed: yes.", "robustly typed: no, a caller puts a pattern in argument 2"]);
    check(&format!("{program}copy([], []).\n"), "p(+,-)", &["robustly typed: yes."]);
    check("%! p(+L:list, -X:any).\np(L, X) :- L = [X|_].\n", "p(+,-)", &["robustly typed: no, `=` matches its input"]);
}

#[test]
fn unifying_two_inputs_is_allowed_only_if_they_are_ground() {
    check("%! p(+A:any, +B:any).\np(A, B) :- A = B.\n", "p(+,+)", &["input-linear: no, `=` has two inputs"]);
    check("%! p(+A:atom, +B:atom).\np(A, B) :- A = B.\n", "p(+,+)", &["input-linear: weakly", "non-speculative: no"]);
}

#[test]
fn non_speculative_needs_a_head_for_every_combination_of_inputs() {
    let program = "%! p(+A:list, +B:list).\np([], _).\np([_|_], []).\n";
    check(program, "p(+,+)", &["non-speculative: no, `p([_|_], [_|_])`"]);
    check(&format!("{program}p(_, [_|_]).\n"), "p(+,+)", &["non-speculative: yes."]);
    check("%! p(+N:integer).\np(0).\n", "p(+)", &["non-speculative: no, match no head"]);
}

const SIZE: &str = "\
%! top(-N:integer).
top(N) :- size(L, N), items(L).
%! items(-L:list).
items([a,b]).
%! size(+L:list, -N:integer).
:- block size(-,?).
size([], 0).
size([_|T], N) :- size(T, M), N is M + 1.
";

#[test]
fn an_early_goal_must_wait_for_its_bound_inputs() {
    check(SIZE, "top(-)", &["input selectable: yes.", "well fed: yes."]);
    let claims = ["input selectable: no, no block makes size(+,-) wait for argument 1", "well fed: no"];
    check(&SIZE.replace(":- block size(-,?).\n", ""), "top(-)", &claims);
}

#[test]
fn b_ground_counts_the_variables_of_the_body_too() {
    check(SIZE, "top(-)", &["B-ground: no, is/2 reads `M`", "error-free: not shown, is/2 reads `M`"]);
    check(SIZE, "size(+,-)", &["B-ground: yes.", "error-free: yes"]);
}

#[test]
fn arithmetic_that_never_waits_is_error_free_without_being_b_ground() {
    let program = "%! p(+L:list(number), -N:number).\np([X|_], N) :- N is X + 1.\n";
    check(program, "p(+,-)", &["B-ground: no, not of a constant type", "error-free: yes"]);
    check(&program.replace("X + 1", "X mod 2"), "p(+,-)", &["error-free: not shown, can raise an error"]);
}
