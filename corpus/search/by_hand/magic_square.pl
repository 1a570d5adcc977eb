% The best control found by hand for ../magic_square.pl.
:- use_module(library(dialect/sicstus/block)).

magic(Square) :-
    numlist(1, 9, Numbers),
    Square = [A, B, C, D, E, F, G, H, I],
    line(A, B, C), line(D, E, F), line(A, D, G),
    permutation(Numbers, Square),
    line(C, E, G), line(B, E, H), line(G, H, I), line(C, F, I), line(A, E, I).

:- block line(?, ?, -).
line(A, B, C) :-
    A + B + C =:= 15.
%= args check
%= count(magic(_), 8).
