% The best control found by hand for ../colouring_maplist.pl.
:- use_module(library(dialect/sicstus/block)).

colouring(Colours) :-
    Colours = [A, B, C, D, E, F, G, H, I, J],
    differ(A, B), differ(A, C), differ(B, C), differ(B, D), differ(C, D), differ(C, E), differ(D, E),
    differ(D, F), differ(E, F), differ(E, G), differ(F, G), differ(F, H), differ(G, H), differ(G, I),
    differ(H, I), differ(H, J), differ(I, J),
    maplist(colour, Colours).

:- block differ(?, -).
differ(A, B) :-
    A \== B.

colour(red).
colour(green).
colour(blue).
%= args check
%= count(colouring(_), 6).
