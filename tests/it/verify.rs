//! `blockgen verify`, on SWI-Prolog.

use std::fs;

use crate::support::{BLOCKGEN, FAULTY, HOPELESS, MENDED, Outcome, Scratch, run};

const MIRROR: &str = "\
%! mirror(+List:list(T), -Image:list(T)).
%! mirror(-List:list(T), +Image:list(T)).
mirror([], []).
mirror([X|Xs], Image) :-
    mirror(Xs, Rest),
    join(Rest, [X], Image).

join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :-
    join(Xs, Ys, Zs).
";

/// Verifies one file, and expects an exit status and some pieces of the report.
#[track_caller]
fn check(program: &str, status: i32, pieces: &[&str]) -> Outcome {
    check_files(&[("a.pl", program)], "", status, pieces)
}

#[track_caller]
fn check_files(files: &[(&str, &str)], arguments: &str, status: i32, pieces: &[&str]) -> Outcome {
    let scratch = Scratch::with(files);
    let outcome = scratch.blockgen(&format!("verify --limit 50000 {arguments}")).exits(status);
    files.iter().for_each(|(name, text)| assert_eq!(scratch.read(name), *text));
    pieces.iter().fold(outcome, |outcome, piece| outcome.prints(piece))
}

/// The number of queries and of answers as written, in the first mode whose heading holds `title`.
#[track_caller]
fn queries_and_answers(outcome: &Outcome, title: &str) -> (usize, usize) {
    let text = outcome.text();
    let mut numbers = text.split_once(title).unwrap().1.split_whitespace().filter_map(|word| word.parse().ok());
    (numbers.next().unwrap(), numbers.next().unwrap())
}

#[test]
fn loading_a_library_is_outside_the_limit() {
    let program = "%! top(+Items:list(integer), -Top:integer).\n\
                   top(Items, Top) :- aggregate_all(count, member(_, Items), Count), last([0, Count], Top).\n";
    Scratch::with(&[("a.pl", program)]).blockgen("verify --limit 2000").exits(0).says("1 clean");
}

#[test]
fn a_cure_is_shown_by_its_smallest_query() {
    let story = "cured: `mirror(X, [])` loops as written; rewritten, it has 1 answer\n";
    check(MIRROR, 0, &["a.pl:2:1: mirror(-,+)", story]).says("in 2 modes: 1 cured, 1 clean.");
    check(FAULTY, 0, &["cured: `weight([", "raises `instantiation_error` as written; rewritten, it has 1 answer"]);
}

#[test]
fn every_dialect_runs() {
    for dialect in ["portable", "sicstus", "swi", "ciao", "when"] {
        check_files(&[("a.pl", MIRROR)], &format!("--dialect {dialect}"), 0, &["cured: `mirror(X, [])` loops"]);
    }
}

#[test]
fn other_answers_fail_the_run() {
    let too_soon =
        "%! other(+List:list(integer), -X:integer).\nother(List, X) :- \\+ member(X, List), member(X, [7]).\n";
    check(
        too_soon,
        1,
        &["harmed: `other([", "has no answer as written; rewritten, it has 1 answer, and gains `other(["],
    );
}

#[test]
fn a_fault_that_remains_fails_the_run() {
    check(HOPELESS, 1, &["faulty: `next(X)` raises `instantiation_error`\n"]);
    check("%! spin(+N:integer).\nspin(N) :- spin(N).\n", 1, &["faulty: `spin(", "` loops\n"]);
    check("%! grow(+N:integer).\ngrow(N) :- grow(N), grow(N).\n", 1, &["` loops\n"]);
    check("%! late(-X).\n% blockgen: skip\n:- block late(-).\nlate(1).\n", 1, &["`late(X)` leaves `late(_)` waiting"]);
}

#[test]
fn what_an_author_may_have_meant_does_not() {
    check(
        "%! peano(-N).\npeano(z).\npeano(s(N)) :- peano(N).\n",
        0,
        &["undecided: `peano(X)` has 1000 answers or more"],
    );
    check("%! refuse(+N:integer).\nrefuse(N) :- N < 0, throw(negative).\n", 0, &["`refuse(-1)` raises `negative`"]);
    check("%! unlike(+X:atom, -Y).\nunlike(X, Y) :- dif(X, Y).\n", 0, &[]).says("1 clean.");
    check("%! ring(-X).\nring(X) :- X = f(X).\n", 0, &[]).says("1 clean.");
}

#[test]
fn inferences_are_those_of_the_program() {
    let program = "%! two(-X).\ntwo(X) :- one(X).\none(a).\none(b).\n";
    check(program, 0, &["  as written        2      0       0        0           3\n"]);
}

#[test]
fn queries_have_the_declared_types() {
    let program = "\
% blockgen: type rose(T) ---> rose(T, list(rose(T))).
% blockgen: type expr ---> expr + expr ; n(positive_integer) ; nil.
%! typed(+R:rose(atom), +E:expr, +P:pair(string, float)).
typed(R, E, S-F) :- rose(R), expr(E), string(S), float(F).
rose(rose(A, Rs)) :- atom(A), maplist(rose, Rs).
expr(E) :- ( E = A + B -> expr(A), expr(B) ; E = n(N) -> N > 0 ; E == nil ).
";
    assert_eq!(queries_and_answers(&check(program, 0, &[]), "typed(+,+,+)"), (30, 30));
    check("% blockgen: type s ---> s(s).\n%! p(+S:s).\np(_).\n", 0, &["p(+) is skipped: no term of its input types"]);
}

#[test]
fn most_queries_have_answers() {
    let capitals = "%! capital(+Country:atom, -City:atom).\ncapital(peru, lima).\ncapital('Viet Nam', hanoi).\n";
    assert_eq!(queries_and_answers(&check(capitals, 0, &[]), "capital(+,-)").1, 2);

    let untyped = "%query: double(i,o).\ndouble(0, 0).\ndouble(s(N), s(s(M))) :- double(N, M).\n";
    let (queries, answers) = queries_and_answers(&check(untyped, 0, &[]), "double(+,?)");
    assert!(answers * 2 > queries, "{answers} of {queries}");

    // No input that is made up is this large.
    let chained =
        "%! big(+N:integer, -M:integer).\n%! big(-N:integer, +M:integer).\nbig(N, M) :- plus(N, 1000, M), N >= 0.\n";
    let outcome = check(chained, 0, &[]);
    assert_eq!(queries_and_answers(&outcome, "big(-,+)").1, queries_and_answers(&outcome, "big(+,-)").1);
}

#[test]
fn the_seed_decides_the_queries() {
    let report = |arguments| check_files(&[("a.pl", MENDED)], arguments, 0, &[]).text();
    assert_eq!(report("--seed 1 -j1"), report("--seed 1 -j2"));
    assert_ne!(report("--seed 1"), report("--seed 2"));
    assert!(report("--queries 4").contains("weight(+,-), 4 queries"));
}

#[test]
fn nothing_with_a_side_effect_is_run() {
    let outside = Scratch::with(&[]);
    let mark = format!("mark :- open('{}', write, Stream), close(Stream).\n", outside.path("mark").display());
    let program = "\
%! direct(+X).\ndirect(_) :- mark.
%! hidden(+X).\nhidden(_) :- catch(mark, _, true).
%! frozen(+X).\nfrozen(X) :- freeze(X, mark).
%! unknown(+X).\nunknown(X) :- elsewhere(X).
%! quit(+X).\nquit(_) :- call(halt).
%! stored(-X).\nstored(X) :- fact(X).
%! dice(-X).\ndice(X) :- X is random(1000).
%! hooked(+X).\nhooked(X) :- hook(X).
:- dynamic fact/1, hook/1.
:- assertz((hook(_) :- mark)).
:- initialization(main).
:- initialization(main, main).
:- assertz(fact(1)), mark, write(noise), assertz(fact(2)).
:- spin.
:- halt(3).
main :- mark, halt.
spin :- spin.
";
    let skipped = [
        "direct(+) is skipped: it reaches open/3, which has a side effect",
        "hidden(+) is skipped: it reaches a goal that is passed as an argument",
        "frozen(+) is skipped",
        "dice(-) is skipped: it reaches random/1",
        "unknown(+) is skipped: it reaches elsewhere/1",
        "quit(+) is skipped: it reaches halt/0",
    ];
    let outcome = check(&(mark + program), 0, &skipped).says("2 clean; skipped 6 modes.");
    assert_eq!(queries_and_answers(&outcome, "stored(-)"), (1, 2));
    assert!(!outside.path("mark").exists() && !outcome.text().contains("noise"));
}

#[test]
fn modules_includes_and_plain_files_load_as_they_would() {
    let files = [
        (
            "src/top.pl",
            ":- module(top, []).\n:- use_module('../lib/low').\n:- include(part).\n:- ensure_loaded(plain).\n",
        ),
        ("src/part.pl", "%! included(-X).\nincluded(X) :- low(X).\n"),
        ("src/plain.pl", "%! plain(-X).\nplain(a ~> b).\n"),
        ("lib/low.pl", ":- module(low, [low/1, op(700, xfx, ~>)]).\nlow(X) :- inner(X).\n%! inner(-X).\ninner(1).\n"),
        ("one.pl", "%! one(-X).\none(X) :- other(X).\n"),
        ("other.pl", "other(1).\n"),
    ];
    check_files(&files, "", 0, &[]).says("in 4 modes: 4 clean.");
}

#[test]
fn a_file_loaded_by_its_absolute_path_is_a_copy_too() {
    let scratch = Scratch::with(&[("low.pl", &format!(":- module(low, [weight/2]).\n{FAULTY}"))]);
    let top =
        format!(":- use_module('{}').\n%! top(-Sum).\ntop(Sum) :- weight([1], Sum).\n", scratch.path("low").display());
    scratch.write("top.pl", top);
    scratch.blockgen("verify").exits(0).prints("cured: `top(X)` raises");
}

#[test]
fn names_and_terms_stay_data() {
    let program = "%! 'a). halt. $(b)'(+X:atom).\n'a). halt. $(b)'('tab\\there\\n''é') :- _ is _ + 1.\n";
    let story = "`'a). halt. $(b)'('tab\\there\\n\\'é')` raises `instantiation_error`";
    check_files(&[("it's $HOME; `é` *.pl", program)], "", 1, &[story]);
}

#[test]
fn other_encodings_and_standard_input_are_run() {
    let scratch = Scratch::with(&[]);
    scratch.write("a.pl", b":- encoding(iso_latin_1).\r\n%! p(-N).\r\np(N) :- atom_length('\xe9', 1), N = 1.\r\n");
    assert_eq!(queries_and_answers(&scratch.blockgen("verify").exits(0), "p(-)"), (1, 1));
    scratch.pipe("verify -", MENDED).exits(0).says("1 clean.");
}

#[test]
fn trouble_in_loading_is_told() {
    check(&format!(":- use_module(library(absent)).\n{MENDED}"), 0, &["a.pl: as written, it loads with 1 error: "]);
    check(&format!("{MENDED}broken("), 2, &[]).says("syntax-error").says("Ran no queries.");
}

#[test]
fn the_temporary_folder_is_removed() {
    let scratch = Scratch::with(&[("a.pl", MENDED)]);
    fs::create_dir(scratch.path("tmp")).unwrap();
    run(scratch.command(BLOCKGEN).arg("verify").env("TMPDIR", scratch.path("tmp")), "").exits(0);
    assert_eq!(fs::read_dir(scratch.path("tmp")).unwrap().count(), 0);
}

#[cfg(unix)]
#[test]
fn the_temporary_folder_is_removed_after_an_interrupt_too() {
    use std::os::unix::process::ExitStatusExt;
    use std::process::Stdio;

    let scratch = Scratch::with(&[("a.pl", "%! spin(+N:integer) is det.\nspin(N) :- spin(N).\n")]);
    fs::create_dir(scratch.path("tmp")).unwrap();
    let left = || fs::read_dir(scratch.path("tmp")).unwrap().count();
    let mut command = scratch.command(BLOCKGEN);
    command.args(["verify", "--limit", "4000000000"]).env("TMPDIR", scratch.path("tmp"));
    let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
    while left() == 0 {
        assert!(child.try_wait().unwrap().is_none(), "it ended before it could be interrupted");
        std::thread::sleep(std::time::Duration::from_millis(10));
    }
    run(scratch.command("sh").arg("-c").arg(format!("kill -INT {}", child.id())), "").exits(0);
    assert_eq!(child.wait().unwrap().signal(), Some(2));
    assert_eq!(left(), 0);
}

#[test]
fn it_warns_that_it_runs_code_and_says_how_to_get_swipl() {
    let scratch = Scratch::with(&[("a.pl", MENDED)]);
    scratch.blockgen("verify --help").exits(0).prints("This runs your code");
    run(scratch.command(BLOCKGEN).arg("verify").env("PATH", scratch.path("")), "").exits(2).says("install it with `");
}
