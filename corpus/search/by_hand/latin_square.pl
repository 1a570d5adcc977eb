% The best control found by hand for ../latin_square.pl.

latin([A, B, C, D]) :-
    row(A),
    row(B), disjoint(A, B),
    row(C), disjoint(A, C), disjoint(B, C),
    row(D), disjoint(A, D), disjoint(B, D), disjoint(C, D).

row(Row) :-
    permutation([1, 2, 3, 4], Row).

disjoint(Xs, Ys) :-
    maplist(=\=, Xs, Ys).
%= args check
%= count(latin(_), 576).
