% A test that can fail only at the end of the list would wait at every item for nothing.

%! subset_sum(+Weights:list(integer), +Total:integer, -Chosen:list(integer)) is nondet.
subset_sum(Weights, Total, Chosen) :-
    some_of(Weights, Chosen),
    total(Chosen, 0, Total).

some_of([], []).
some_of([X|Xs], [X|Ys]) :- some_of(Xs, Ys).
some_of([_|Xs], Ys) :- some_of(Xs, Ys).

total([], Total, Total).
total([X|Xs], Sum, Total) :-
    More is Sum + X,
    total(Xs, More, Total).
%= args rewrite --coroutine
%= unchanged
%= count(subset_sum([31,7,44,12,25,9,38,17,21,5,29,14], 60, _), 12).
%= inferences(subset_sum([31,7,44,12,25,9,38,17,21,5,29,14], 60, _), 65000).
