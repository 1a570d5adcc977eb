% The best control found by hand for ../subset_sum.pl.
:- use_module(library(dialect/sicstus/block)).

subset_sum(Weights, Total, Chosen) :-
    adds_up(Chosen, Total),
    some_of(Weights, Chosen).

some_of([], []).
some_of([X|Xs], [X|Ys]) :- some_of(Xs, Ys).
some_of([_|Xs], Ys) :- some_of(Xs, Ys).

:- block adds_up(-, ?).
adds_up([], 0).
adds_up([X|Xs], Total) :-
    X =< Total,
    Left is Total - X,
    adds_up(Xs, Left).
%= args check
%= count(subset_sum([31,7,44,12,25,9,38,17,21,5,29,14,41,3,35,19], 60, _), 44).
