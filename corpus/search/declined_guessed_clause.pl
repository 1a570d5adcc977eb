% Only a guard tells the clauses of `rises/2` apart. While the guards wait, both would be tried at every item.

%! with_rises(+Items:list(integer), +Count:integer, -Row:list(integer)) is nondet.
with_rises(Items, Count, Row) :-
    permutation(Items, Row),
    rises(Row, Count).

rises([_], 0).
rises([A, B|Rest], Count) :-
    A < B,
    rises([B|Rest], Later),
    Count is Later + 1.
rises([A, B|Rest], Count) :-
    A >= B,
    rises([B|Rest], Count).
%= args rewrite --coroutine
%= unchanged
%= inferences(with_rises([1, 2, 3, 4, 5, 6, 7], 3, _), 160000).
