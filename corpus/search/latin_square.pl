% Latin squares of order four: a permutation for each row, and rows that differ in every column.

%! latin(-Rows:list(list(integer))) is nondet.
latin([A, B, C, D]) :-
    row(A), row(B), row(C), row(D),
    disjoint(A, B), disjoint(A, C), disjoint(A, D),
    disjoint(B, C), disjoint(B, D), disjoint(C, D).

row(Row) :-
    permutation([1, 2, 3, 4], Row).

disjoint(Xs, Ys) :-
    maplist(=\=, Xs, Ys).
%= args rewrite --coroutine
%= count(latin(_), 576).
%= inferences(latin(_), 390000).
