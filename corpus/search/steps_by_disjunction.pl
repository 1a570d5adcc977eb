% The test is a disjunction. One wrapper holds it whole: with one in each branch, every branch would be entered.

%! walk(+Stones:list(integer), -Path:list(integer)) is nondet.
walk(Stones, Path) :-
    permutation(Stones, Path),
    steps(Path).

steps([_]).
steps([A, B|Rest]) :-
    ( A =:= B + 1 ; A =:= B - 1 ; A =:= B + 3 ; A =:= B - 3 ),
    steps([B|Rest]).
%= args rewrite --coroutine
%= count(walk([1, 2, 3, 4, 5, 6, 7, 8], _), 88).
%= inferences(walk([1, 2, 3, 4, 5, 6, 7, 8], _), 40000).
