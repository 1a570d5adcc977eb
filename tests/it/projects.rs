//! Programs of several files, and programs of unusual size.

use crate::support::{BLOCKED, EARLY_CALLER, FAULTY, MENDED, Scratch, run};

const BACKWARDS: &str = "\
%! backwards(+List:list, -Reversed:list).
%! backwards(-List:list, +Reversed:list).
backwards([], []).
backwards([X|Xs], Reversed) :-
    backwards(Xs, Front),
    glued(Front, [X], Reversed).
";

const GLUED_SIGNATURES: &str = "%! glued(+A:list, +B:list, -C:list).\n%! glued(-A:list, -B:list, +C:list).\n";
const GLUED: &str = "glued([], Back, Back).\nglued([X|Front], Back, [X|Whole]) :- glued(Front, Back, Whole).\n";
const BOTH_WAYS: &str = "findall(X, backwards(X, [a,b]), [[b,a]]), findall(Y, backwards([a,b], Y), [[b,a]])";

/// The file loads on SWI-Prolog without a message, and the goal then succeeds.
#[track_caller]
fn holds(folder: &Scratch, file: &str, goal: &str) {
    let goal = format!("call_with_inference_limit(({goal}), 1000000, R), R \\== inference_limit_exceeded");
    let outcome = run(folder.command("swipl").args(["-q", "-f", "none", "-g", &goal, "-t", "halt", file]), "");
    assert_eq!(outcome.exits(0).stderr, "");
}

fn two_modules(import: &str, call: &str) -> Scratch {
    let main =
        format!(":- module(main, [backwards/2]).\n:- use_module({import}).\n\n{}", BACKWARDS.replace("glued(", call));
    Scratch::with(&[
        ("main.pl", &main),
        ("glue.pl", &format!(":- module(glue, [glued/3]).\n\n{GLUED_SIGNATURES}{GLUED}")),
    ])
}

#[test]
fn a_block_goes_to_the_module_that_defines_the_predicate() {
    for (import, call) in [("glue", "glued("), ("glue, []", "glue:glued("), ("glue, [glued/3 as stuck]", "stuck(")] {
        let folder = two_modules(import, call);
        folder.blockgen("rewrite main.pl glue.pl").exits(0);
        assert!(folder.read("glue.pl").contains(":- block glued(-,?,-)."));
        holds(&folder, "main.pl", BOTH_WAYS);
    }
}

#[test]
fn a_file_that_was_not_named_is_not_written_and_the_error_says_so() {
    let folder = two_modules("glue", "glued(");
    let before = [folder.read("main.pl"), folder.read("glue.pl")];
    folder.blockgen("rewrite main.pl").exits(1).says("glue.pl");
    assert_eq!([folder.read("main.pl"), folder.read("glue.pl")], before);
}

#[test]
fn a_copy_that_cannot_be_written_holds_up_no_other_cure() {
    let order = ":- module(order, [rising/2]).\n:- op(700, xfx, upto).\n\
        rising([], _).\nrising([B|Bs], A) :- A upto B, rising(Bs, B).\nA upto B :- A =< B.\n";
    let main = ":- module(main, [slow_sort/2, mirror/2]).\n:- use_module(order).\n\n\
        %! slow_sort(+Ns:list(integer), -Sorted).\n\
        slow_sort(Ns, Sorted) :- permutation(Ns, Sorted), rising(Sorted, 0).\n\n\
        %! mirror(+Xs:list, -Ys:list).\n%! mirror(-Xs:list, +Ys:list).\n\
        mirror([], []).\nmirror([X|Xs], Ys) :- mirror(Xs, Zs), append(Zs, [X], Ys).\n";
    let folder = Scratch::with(&[("main.pl", main), ("order.pl", order)]);
    folder.blockgen("rewrite --coroutine main.pl order.pl").exits(0);
    holds(&folder, "main.pl", "findall(Xs, mirror(Xs, [1,2]), [[2,1]]), slow_sort([2,1], [1,2])");
}

#[test]
fn files_without_a_module_are_one_program() {
    let folder = Scratch::with(&[("a.pl", BACKWARDS), ("b.pl", GLUED), ("all.pl", ":- [a, b].\n")]);
    folder.blockgen("rewrite").exits(0);
    holds(&folder, "all.pl", BOTH_WAYS);
}

#[test]
fn an_included_file_shares_its_includers_scope() {
    let main = format!(":- module(main, [backwards/2]).\n:- include(glue).\n\n{BACKWARDS}");
    let folder = Scratch::with(&[("main.pl", &main), ("glue.pl", GLUED)]);
    folder.blockgen("rewrite main.pl glue.pl").exits(0);
    holds(&folder, "main.pl", BOTH_WAYS);
}

#[test]
fn an_exported_block_goes_only_under_closed() {
    let module = format!(":- module(lazy, [triple/2]).\n{BLOCKED}");
    let folder = Scratch::with(&[("lazy.pl", &module)]);
    folder.blockgen("rewrite --exit-code lazy.pl").exits(0);
    folder.blockgen("rewrite --closed lazy.pl").exits(0);
    assert!(!folder.read("lazy.pl").contains("block"));
}

#[test]
fn a_block_stays_while_a_file_that_may_need_it_cannot_be_read() {
    let folder = Scratch::with(&[("a.pl", BLOCKED), ("b.pl", "late(R) :- triple(N, R) N = 1.\n"), ("c.pl", FAULTY)]);
    folder.blockgen("rewrite").exits(2).says("b.pl:1:");
    assert_eq!([folder.read("a.pl"), folder.read("c.pl")], [BLOCKED, MENDED]);
}

#[test]
fn a_signature_in_the_configuration_lets_a_goal_pass_an_outside_predicate() {
    let program = "%! gross(+Item:atom, -Gross:number).\ngross(Item, Gross) :- twice(Net, Gross), price(Item, Net).\n\
                   %! twice(+Net:number, -Gross:number).\ntwice(Net, Gross) :- Gross is Net * 2.\n";
    let folder = Scratch::with(&[("a.pl", program)]);
    folder.blockgen("rewrite").exits(1).says("barrier-in-the-way");
    folder.write("blockgen.toml", "signatures = ['price(+Item:atom, -Net:number)']\n");
    folder.blockgen("rewrite").exits(0);
    assert!(folder.read("a.pl").contains("price(Item, Net), twice(Net, Gross)."));
}

/// Adds so many files that a run on one of the others reads only an excerpt.
fn enlarge(scratch: &Scratch) {
    (0..40).for_each(|n| scratch.write(&format!("other{n}.pl"), format!("other{n}(X) :- atom(X).\n")));
}

#[test]
fn in_a_large_project_an_edit_still_suits_every_caller() {
    let scratch = Scratch::repository(&[("triple.pl", BLOCKED), ("late.pl", EARLY_CALLER)]);
    enlarge(&scratch);
    scratch.blockgen("check --strict triple.pl").exits(0);
    scratch.blockgen("rewrite --diff --exit-code triple.pl").exits(0);
    scratch.write("late.pl", "");
    scratch.blockgen("rewrite --diff triple.pl").prints("\n-:- block");
}

#[test]
fn in_a_large_project_a_file_is_judged_with_its_callers_and_callees() {
    let scratch = Scratch::repository(&[
        ("top.pl", "%! top(+Items:list, -Size).\ntop(Items, Size) :- middle(Items, Size).\n"),
        ("middle.pl", "middle(Items, Size) :- size(Items, Half), Size is 2 * Half.\n"),
        ("size.pl", "size([], 0).\nsize([_|Items], Size) :- size(Items, Rest), Size is Rest + 1.\n"),
    ]);
    enlarge(&scratch);
    scratch.blockgen("check top.pl").exits(0).says("1 proved");
    let report = scratch.blockgen("check --format json middle.pl").exits(0).json();
    assert_eq!(report["procedures"][0]["mode"], "+-");
}

#[test]
fn standalone_files_do_not_see_each_other() {
    let folder = Scratch::with(&[("a.pl", BACKWARDS), ("b.pl", GLUED), ("blockgen.toml", "standalone = true\n")]);
    let run = folder.blockgen("rewrite --diff -v").exits(0).says("glued/3 do, which are not followed");
    assert!(!run.stderr.contains("no-signatures"));
}

fn mends(data: &str, uses: &str) {
    let program = format!("%! twice(-Twice:integer).\ntwice(Twice) :- Twice is 2 * N, {uses}.\n{data}");
    let folder = Scratch::with(&[("big.pl", &program)]);
    folder.blockgen("rewrite big.pl").exits(0);
    assert_eq!(
        folder.read("big.pl"),
        program.replacen(&format!("Twice is 2 * N, {uses}"), &format!("{uses}, Twice is 2 * N"), 1)
    );
    folder.blockgen("check --strict big.pl").exits(0);
}

#[test]
fn a_list_of_100_000_items_is_analysed() {
    let items: Vec<String> = (0..100_000).map(|item| item.to_string()).collect();
    mends(&format!("items([{}]).\nitem(N) :- items(Ns), member(N, Ns).\n", items.join(",")), "item(N)");
}

#[test]
fn a_table_of_200_000_facts_is_analysed() {
    mends(&(0..200_000).map(|row| format!("row({row}).\n")).collect::<String>(), "row(N)");
}

#[test]
fn a_chain_of_20_000_calls_is_analysed() {
    let chain: String = (0..20_000).map(|link| format!("p{link}(N) :- p{}(N).\n", link + 1)).collect();
    mends(&format!("{chain}p20000(1).\n"), "p0(N)");
}
