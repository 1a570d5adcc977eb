% Subset sum, with a test that counts down and so can reject the first items.

%! subset_sum(+Weights:list(integer), +Total:integer, -Chosen:list(integer)) is nondet.
subset_sum(Weights, Total, Chosen) :-
    some_of(Weights, Chosen),
    adds_up(Chosen, Total).

some_of([], []).
some_of([X|Xs], [X|Ys]) :- some_of(Xs, Ys).
some_of([_|Xs], Ys) :- some_of(Xs, Ys).

adds_up([], 0).
adds_up([X|Xs], Total) :-
    X =< Total,
    Left is Total - X,
    adds_up(Xs, Left).
%= args rewrite --coroutine
%= count(subset_sum([31,7,44,12,25,9,38,17,21,5,29,14,41,3,35,19], 60, _), 44).
%= inferences(subset_sum([31,7,44,12,25,9,38,17,21,5,29,14,41,3,35,19], 60, _), 45000).
