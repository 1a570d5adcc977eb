//! Large programs, and many claims at once.

use itertools::Itertools;

use super::build::Builder;
use crate::termination::problem::Verdict;
use crate::termination::prove;

/// How many routines, facts or items a large program has.
const SIZE: usize = 1_000;

/// The verdicts on `queries`, worked out on a stack as large as blockgen's own.
fn verdicts(program: &str, queries: &[&str]) -> Vec<Verdict> {
    let work = || {
        let mut builder = Builder::new(program);
        let asked = queries.iter().map(|query| builder.claim(query)).collect_vec();
        prove(builder.problem, &asked).verdicts
    };
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(512 << 20).spawn_scoped(scope, work).unwrap().join().unwrap()
    })
}

fn check(program: &str, query: &str, is_proved: bool) {
    let verdict = verdicts(program, &[query]).remove(0);
    assert_eq!(matches!(verdict, Verdict::Proved { .. }), is_proved, "{query}: {verdict:?}");
}

fn lines(line: impl Fn(usize, usize) -> String) -> String {
    (0..SIZE).map(|number| line(number, number + 1)).join("\n") + "\n"
}

#[test]
fn a_deep_chain() {
    let chain = lines(|this, next| format!("p{this}(Xs, Ys) :- p{next}(Xs, Ys)."));
    let top = "top([]). top(Xs) :- p0(Xs, Ys), top(Ys).";
    check(&format!("{chain} {top} p{SIZE}([_|Xs], Xs)."), "top(list(any))", true);
    check(&format!("{chain} {top} p{SIZE}(Xs, Xs)."), "top(list(any))", false);
}

#[test]
fn one_large_recursive_group() {
    let group = lines(|this, next| {
        let far = this * 7 % SIZE;
        format!("p{this}([], A, A). p{this}([X|Xs], A, B) :- p{next}(Xs, [X|A], C), p{far}(Xs, C, B).")
    });
    check(&format!("{group} p{SIZE}(Xs, A, B) :- p0(Xs, A, B)."), "p0(list(any), ground, fresh)", true);
    check(
        &format!("{group} p{SIZE}(Xs, A, B) :- p{SIZE}([a|Xs], A, B), p0(Xs, A, B)."),
        "p0(list(any), ground, fresh)",
        false,
    );
}

#[test]
fn one_large_group_of_counters() {
    let group = lines(|this, next| format!("p{this}(I, N) :- I < N, J is I + 1, p{next}(J, N)."));
    check(&format!("{group} p{SIZE}(I, N) :- p0(I, N)."), "p0(integer, integer)", true);
    check(&format!("{group} p{SIZE}(_, N) :- p0(0, N)."), "p0(integer, integer)", false);
}

#[test]
fn a_large_table_of_facts() {
    let table = lines(|this, next| format!("link(n{this}, n{next})."));
    let walk = "walk(_). walk(X) :- link(X, Y), walk(Y).";
    check(&format!("{table} {walk}"), "walk(ground)", true);
    check(&format!("{table} link(n{SIZE}, n0). {walk}"), "walk(ground)", false);
    let table = lines(|this, next| format!("link({this}, {next})."));
    check(&format!("{table} {walk}"), "walk(ground)", true);
    check(&format!("{table} link({SIZE}, 0). {walk}"), "walk(ground)", false);
}

#[test]
fn a_long_list_in_a_clause() {
    let items = lines(|this, _| format!("X{this},"));
    let proper = "proper([]). proper([_|Xs]) :- proper(Xs). top :- data(Xs), proper(Xs).";
    check(&format!("data([{items} last]). {proper}"), "top", true);
    check(&format!("data([{items} last|_]). {proper}"), "top", false);
    check(&format!("top([{items} last|T]) :- top([{items} more|T])."), "top(ground)", false);
}

#[test]
fn a_verdict_does_not_depend_on_the_other_claims() {
    for program in include_str!("structures.pl").split("\n\n") {
        let claims = program.lines().filter_map(|line| line.strip_prefix("%= ")?.split_once(' '));
        let queries = claims.filter_map(|(_, rest)| rest.split(": ").next()).collect_vec();
        let alone = queries.iter().flat_map(|&query| verdicts(program, &[query])).collect_vec();
        assert_eq!(verdicts(program, &queries), alone);
        let backwards = verdicts(program, &queries.iter().copied().rev().collect_vec());
        assert_eq!(backwards.into_iter().rev().collect_vec(), alone);
    }
}
