% Each branch computes something of its own, so no wrapper can hold the disjunction, and both would be entered.

%! walk(+Stones:list(integer), -Path:list(integer)) is nondet.
walk(Stones, Path) :-
    permutation(Stones, Path),
    steps(Path).

steps([_]).
steps([A, B|Rest]) :-
    (   Up is B - A, Up > 0, Up < 3
    ;   Down is A - B, Down > 0, Down < 3
    ;   Sum is A + B, Sum =:= 8
    ),
    steps([B|Rest]).
%= args rewrite --coroutine
%= unchanged
%= inferences(walk([1, 2, 3, 4, 5, 6, 7], _), 250000).
