% The best control found by hand for ../grouped_tests.pl.
:- use_module(library(dialect/sicstus/block)).

ring([A, B, C, D, E, F, G, H]) :-
    balanced(A, B, C, D, E, F, G, H),
    drawn([A, B, C, D, E, F, G, H], [1, 2, 3, 4, 5, 6, 7, 8]).

drawn([], _).
drawn([X|Xs], Pool) :-
    select(X, Pool, Rest),
    drawn(Xs, Rest).

balanced(A, B, C, D, E, F, G, H) :-
    side(A, B, C),
    side(C, D, E),
    side(E, F, G),
    side(G, A, H).

:- block side(?, ?, -).
side(A, B, C) :-
    A + B + C =:= 13.
%= args check
%= count(ring(_), 16).
