% Most subsets fit, and waiting at each item would cost more than the few that are pruned.

%! packing(+Weights:list(integer), +Room:integer, -Packed:list(integer)) is nondet.
packing(Weights, Room, Packed) :-
    some_of(Weights, Packed),
    fits(Packed, Room).

some_of([], []).
some_of([X|Xs], [X|Ys]) :- some_of(Xs, Ys).
some_of([_|Xs], Ys) :- some_of(Xs, Ys).

fits([], _).
fits([Weight|Weights], Room) :-
    Weight =< Room,
    Left is Room - Weight,
    fits(Weights, Left).
%= args rewrite --coroutine
%= unchanged
%= count(packing([5,8,3,9,4,7,6,2,8,5], 45, _), 984).
%= inferences(packing([5,8,3,9,4,7,6,2,8,5], 45, _), 20000).
