use super::Step::{Copy, Flatten, FreshOutput, Specialize, SplitBraces};
use super::{check, edited};

#[test]
fn library_predicates_are_copied() {
    check(
        "p(A, B) :-\n\tappend(A,  [x], B),\n\tcall(lists:append(B), [], A).\n",
        &[Copy("append", &["append(A,  [x], B)", "call(lists:append(B), [], A)"])],
        "p(A, B) :-\n\tp_append(A,  [x], B),\n\tp_append(B, [], A).\n\n\
         p_append([], Ys, Ys).\np_append([X|Xs], Ys, [X|Zs]) :-\n\tp_append(Xs, Ys, Zs).\n",
    );
    check(
        "p(N, L) :- maplist(above(N), L).\n\nabove(N, X) :- X > N.\n",
        &[Copy("maplist", &["maplist(above(N), L)"])],
        "p(N, L) :- above_all(N, L).\n\nabove_all(_, []).\nabove_all(A, [X|Xs]) :-\n    above(A, X),\n    above_all(A, Xs).\n\n\
         above(N, X) :- X > N.\n",
    );
}

#[test]
fn copies_call_each_other_and_drop_comments() {
    let originals = "%! as(-N)//\nas(s(N)) --> % one\n  % two\n  [a], bs(N).\nbs(N) --> as(N).\n";
    check(
        &format!("p(N, L) :- phrase(as(N), L).\n{originals}"),
        &[Copy("as bs", &["as(N)"])],
        "p(N, L) :- phrase(p_as(N), L).\n%! as(-N)//\nas(s(N)) --> % one\n  % two\n  [a], bs(N).\n\n\
         p_as(s(N)) -->\n  [a], p_bs(N).\n\nbs(N) --> as(N).\n\np_bs(N) --> p_as(N).\n",
    );
}

#[test]
fn a_copy_in_another_module_means_the_same_or_is_not_made() {
    let user = ":- use_module(b).\np(X) :- q(X).\n";
    let copied = |rest: &str| {
        edited(None, &[("a.pl", user), ("b.pl", &format!(":- module(b, [q/1]).\n{rest}"))], &[Copy("q", &["q(X)"])])
            .remove(0)
    };
    assert_eq!(
        copied("q(Y) :- r(Y), Y > 0.\nr(1).\n"),
        ":- use_module(b).\np(X) :- p_q(X).\n\np_q(Y) :- b:r(Y), Y > 0.\n"
    );
    for rest in [
        ":- op(700, xfx, ~~).\nq(a ~~ b).\n",
        "q(\"text\").\n",
        "q(Y) :- unknown(Y).\n",
        "q(Y) :- maplist(r, Y).\nr(1).\n",
    ] {
        assert_eq!(copied(rest), user);
    }
}

#[test]
fn deep_heads_are_flattened() {
    check(
        "% rising\nrising([]).\nrising([_]). % one\n% more\nrising([A,B|T]) :-\n  A =< B,\n  rising([B|T]).\n",
        &[Flatten("rising", 0)],
        "% rising\nrising([]).\nrising([A|T]) :-\n  rising_from(T, A).\n\n\
         rising_from([], _). % one\n% more\nrising_from([B|T], A) :-\n  A =< B,\n  rising_from(T, B).\n",
    );
    check(
        "zeros(N, [0|T]) :- zeros(N, T).\nzeros(_, []).\n",
        &[Flatten("zeros", 1)],
        "zeros(N, [First|T]) :- zeros_from(First, T, N).\nzeros(_, []).\n\nzeros_from(0, T, N) :- zeros(N, T).\n",
    );
    check(
        "p(K-f(V), K, V).\n",
        &[Flatten("p", 0)],
        "p(K-Part, K1, V) :-\n    p_rest(Part, K, K1, V).\n\np_rest(f(V), K, K, V).\n",
    );
    check("p(`ab`).\n", &[Flatten("p", 0)], "p([First|Rest]) :-\n    p_from(First, Rest).\n\np_from(97, [98]).\n");
}

#[test]
fn flattening_keeps_the_order_of_answers() {
    check(
        "p(s(0)).\np(_).\np(s(s(N))) :- p(s(N)).\n",
        &[Flatten("p", 0)],
        "p(s(Part)) :- p_s(Part).\np(_).\np(s(Part)) :- p_s_2(Part).\n\np_s(0).\n\np_s_2(s(N)) :- p(s(N)).\n",
    );
}

#[test]
fn a_body_is_written_once_for_each_mode() {
    check(
        "p(X, Y) :-\n    a(X, _Z), % one\n    b(Y).\n",
        &[Specialize("b(Y)", "X Y")],
        "p(X, Y) :-\n    (   nonvar(X)\n    ->  a(X, _Z), % one\n        b(Y)\n    ;   nonvar(Y)\n    ->  a(X, _),\n        b(Y)\n    \
         ;   a(X, _),\n        b(Y)\n    ).\n",
    );
    check(
        "g(X) --> a(X) ; b.\n",
        &[Specialize("b", "X")],
        "g(X) -->\n    (   { nonvar(X) }\n    ->  ( a(X) ; b )\n    ;   ( a(X) ; b )\n    ).\n",
    );
}

#[test]
fn braces_are_split() {
    for (input, expected) in [
        ("g --> {a, b}, [x], ( {c,d} -> [] ; \\+ {e, f} ).", "g --> {a}, {b}, [x], ( {c},{d} -> [] ; \\+ {e, f} )."),
        ("g -->\n  { a, % one\n    b\n  }.\n", "g -->\n  { a }, % one\n  { b }.\n"),
    ] {
        check(input, &[SplitBraces("a")], expected);
    }
}

#[test]
fn an_output_pattern_is_matched_after_the_call() {
    for (input, expected) in [
        ("p(Out) :- q([Out]), r.", "p(Out) :- q(Out1), Out1 = [Out], r."),
        ("p(Out) :-\n  q([Out]). % why\n", "p(Out) :-\n  q(Out1), % why\n  Out1 = [Out].\n"),
        ("p(L) :- findall(Out, q([Out]), L).", "p(L) :- findall(Out, (q(Out1), Out1 = [Out]), L)."),
        ("p(L) :- setof(Out, q([Out]), L).", "p(L) :- setof(Out, q([Out]), L)."),
        ("p(Out) --> q([Out]).", "p(Out) --> q(Out1), { Out1 = [Out] }."),
    ] {
        let callees = "\nq(_).\nq(_) --> [].\n";
        check(&format!("{input}{callees}"), &[FreshOutput("q([Out])", 0)], &format!("{expected}{callees}"));
    }
}
