% This generator permutes the tail first, so no item of the result is known until its last step.

%! sorted(+Numbers:list(integer), -Sorted:list(integer)) is nondet.
sorted(Numbers, Sorted) :-
    shuffled(Numbers, Sorted),
    ascending(Sorted, 0).

shuffled([], []).
shuffled([X|Xs], Shuffled) :-
    shuffled(Xs, Rest),
    select(X, Shuffled, Rest).

ascending([], _).
ascending([X|Xs], Last) :-
    Last =< X,
    ascending(Xs, X).
%= args rewrite --coroutine
%= unchanged
%= count(sorted([5,1,7,3,2,6,4], _), 1).
%= inferences(sorted([5,1,7,3,2,6,4], _), 36000).
