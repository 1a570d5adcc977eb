% A magic square of order three, as a permutation and eight sums.

%! magic(-Square:list(integer)) is nondet.
magic(Square) :-
    numlist(1, 9, Numbers),
    permutation(Numbers, Square),
    Square = [A, B, C, D, E, F, G, H, I],
    line(A, B, C), line(D, E, F), line(G, H, I),
    line(A, D, G), line(B, E, H), line(C, F, I),
    line(A, E, I), line(C, E, G).

line(A, B, C) :-
    A + B + C =:= 15.
%= args rewrite --coroutine
%= count(magic(_), 8).
%= inferences(magic(_), 130000).
