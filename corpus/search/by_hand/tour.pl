% The best control found by hand for ../tour.pl.
:- use_module(library(dialect/sicstus/block)).

tour(Towns) :-
    linked(Towns),
    permutation([a, b, c, d, e, f, g, h], Towns).

:- block linked(-).
linked([A|Rest]) :-
    linked_from(Rest, A).

:- block linked_from(-, ?).
linked_from([], _).
linked_from([B|Rest], A) :-
    road(A, B),
    linked_from(Rest, B).

:- block road(?, -).
road(a, b). road(a, e). road(b, a). road(b, c). road(c, d). road(c, g).
road(d, b). road(d, e). road(e, f). road(f, g). road(g, h). road(h, a).
%= args check
%= count(tour(_), 10).
