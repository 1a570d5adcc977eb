% One disequality for each item rejects too little to pay for the waiting.

%! derangement(+Items:list(integer), -Moved:list(integer)) is nondet.
derangement(Items, Moved) :-
    permutation(Items, Moved),
    all_moved(Moved, Items).

all_moved([], []).
all_moved([X|Xs], [Y|Ys]) :-
    X =\= Y,
    all_moved(Xs, Ys).
%= args rewrite --coroutine
%= unchanged
%= count(derangement([1,2,3,4,5,6,7], _), 1854).
%= inferences(derangement([1,2,3,4,5,6,7], _), 92000).
