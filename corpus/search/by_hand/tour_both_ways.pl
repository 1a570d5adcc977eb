% The best control found by hand for ../tour_both_ways.pl.
:- use_module(library(dialect/sicstus/block)).

tour(Towns, Path) :-
    linked(Path),
    permutation(Towns, Path).

:- block linked(-).
linked([A|Rest]) :-
    linked_from(Rest, A).

:- block linked_from(-, ?).
linked_from([], _).
linked_from([B|Rest], A) :-
    adjacent(A, B),
    linked_from(Rest, B).

:- block adjacent(?, -).
adjacent(A, B) :- road(A, B).
adjacent(A, B) :- road(B, A).

road(a, b). road(a, e). road(b, c). road(c, d). road(c, g).
road(d, e). road(e, f). road(f, g). road(g, h). road(h, a).
%= args check
%= count(tour([a, b, c, d, e, f, g, h], _), 24).
