% Under --coroutine, each test that stays behind its generator is reported with the reason, unless it is meant to stay.

%! no_repeats(+Items:list, -Picked:list) is nondet.
no_repeats(Items, Picked) :-
    permutation(Items, Picked),
    changing(Picked).

changing([]).
changing([_]).
changing([A, B|Rest]) :-
    A \== B,
    changing([B|Rest]).

%! deranged(+Items:list(integer), -Moved:list(integer)) is nondet.
deranged(Items, Moved) :-
    permutation(Items, Moved),
    differ(Items, Moved).

%! deranged_as_written(+Items:list(integer), -Moved:list(integer)) is nondet.
% blockgen: keep-order
deranged_as_written(Items, Moved) :-
    permutation(Items, Moved),
    differ(Items, Moved).

differ([], []).
differ([A|As], [B|Bs]) :-
    A =\= B,
    differ(As, Bs).
%= args rewrite --coroutine
%= unchanged
%= code test-not-moved
%= says \==/2 in changing/1 cannot be delayed
%= says differ/2 does not move ahead of permutation/2: it would save too little
%= says 2 warnings
