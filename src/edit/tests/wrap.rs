use super::Step::{self, Blocks, Reorder, Unwrap, Wrap};
use super::check_in;
use crate::program::Dialect;

#[track_caller]
fn check(input: &str, steps: &[Step], expected: &str) {
    check_in(Some(Dialect::Sicstus), input, steps, expected);
}

const LESS_THAN: &str = ":- block less_than(-,?), less_than(?,-).\nless_than(A, B) :-\n    A < B.\n";

#[test]
fn a_wrapper_follows_the_last_clause() {
    check(
        "size([_|T], Count) :-\n\tCount is M + 1, % one more\n\tsize(T, M).\nsize([], 0). % end\nother.\n",
        &[Wrap("Count is M + 1", "M")],
        "size([_|T], Count) :-\n\tsize_count(Count, M), % one more\n\tsize(T, M).\nsize([], 0). % end\n\n\
         :- block size_count(?,-).\nsize_count(Count, M) :-\n\tCount is M + 1.\n\nother.\n",
    );
}

#[test]
fn comparisons_share_a_wrapper() {
    let steps = [Wrap("X < Y", "X Y"), Wrap("V < U", "U V")];
    let wrapped = format!("p(X, Y) :- less_than(X, Y).\n\n{LESS_THAN}\nq(U, V) :- less_than(V, U).\n");
    check("p(X, Y) :- X < Y.\n\nq(U, V) :- V < U.\n", &steps, &wrapped);
    check(&wrapped.replace("less_than(V, U)", "V < U"), &steps[1..], &wrapped);
}

#[test]
fn a_wrapper_that_may_not_be_loaded_is_not_shared() {
    check(
        &format!(":- if(x).\n{LESS_THAN}:- endif.\np(X, Y) :- X < Y.\n"),
        &[Wrap("X < Y", "X Y")],
        &format!(
            ":- if(x).\n{LESS_THAN}:- endif.\np(X, Y) :- less_than_2(X, Y).\n\n{}",
            LESS_THAN.replace("than", "than_2")
        ),
    );
}

#[test]
fn anonymous_variables_get_names() {
    check(
        "p(X) :- X \\= f(_, _Y).",
        &[Wrap("X \\= f(_, _Y)", "X")],
        "p(X) :- p_differs(X, _, _Y).\n\n:- block p_differs(-,?,?).\np_differs(X, Any, Y) :-\n    X \\= f(Any, Y).",
    );
}

#[test]
fn a_goal_in_another_module_stays() {
    let input = "p(X, Y) :- lists:(X < Y, true).\n";
    check(input, &[Wrap("X < Y", "X Y")], input);
}

#[test]
fn wrapped_and_unwrapped_goals_move() {
    let (plain, wrapped) = ("p(X, Y) :- q(X), X < Y.\n", format!("p(X, Y) :- less_than(X, Y), q(X).\n\n{LESS_THAN}"));
    check(plain, &[Reorder("q(X)", &[1, 0]), Wrap("X < Y", "X Y")], &wrapped);
    check(&wrapped, &[Reorder("less_than(X, Y)", &[1, 0]), Blocks("less_than", ""), Unwrap("less_than")], plain);
}

#[test]
fn unwrapping_keeps_meaning_and_comments() {
    check(
        "p(X, R) :- w(X+1, -1, /* out */ R), w(f(X), X, R-1).\n\n% why\n:- block w(-,?,?).\nw(A, B, C) :- % how\n  C =:= A*2-B.\n",
        &[Unwrap("w")],
        "p(X, R) :- /* out */\n           R =:= (X+1)*2- (-1), R-1 =:= f(X)*2-X.\n\n% why\n% how\n",
    );
}

#[test]
fn an_unwrapped_goal_stays_one_goal() {
    let input = format!("p(L) :- setof(X, Y^less_than(X, Y), L).\n{LESS_THAN}");
    check(&input, &[Unwrap("less_than")], "p(L) :- setof(X, Y^ (X < Y), L).\n");
}

#[test]
fn a_wrapper_stays_for_a_call_that_cannot_take_its_goal() {
    let input = format!("g --> less_than.\n{LESS_THAN}");
    check(&input, &[Unwrap("less_than")], &input);
}
