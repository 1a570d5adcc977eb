% One test over a list that several generators fill, written with maplist/2.

%! seats(-Seats:list(integer)) is nondet.
seats([A, B, C, D, E, F, G]) :-
    seat(A), seat(B), seat(C), seat(D), seat(E), seat(F), seat(G),
    distinct([A, B, C, D, E, F, G]).

seat(Seat) :-
    member(Seat, [1, 2, 3, 4, 5, 6, 7]).

distinct([]).
distinct([X|Xs]) :-
    maplist(\==(X), Xs),
    distinct(Xs).
%= args rewrite --coroutine
%= count(seats(_), 5040).
%= inferences(seats(_), 1600000).
