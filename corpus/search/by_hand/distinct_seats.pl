% The best control found by hand for ../distinct_seats.pl.
:- use_module(library(dialect/sicstus/block)).

seats([A, B, C, D, E, F, G]) :-
    distinct([A, B, C, D, E, F, G]),
    seat(A), seat(B), seat(C), seat(D), seat(E), seat(F), seat(G).

seat(Seat) :-
    member(Seat, [1, 2, 3, 4, 5, 6, 7]).

distinct([]).
distinct([X|Xs]) :-
    maplist(differs(X), Xs),
    distinct(Xs).

:- block differs(?, -).
differs(X, Y) :-
    X \== Y.
%= args check
%= count(seats(_), 5040).
