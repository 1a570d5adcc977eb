% The best control found by hand for ../queens_permuted.pl.
:- use_module(library(dialect/sicstus/block)).

queens(N, Queens) :-
    numlist(1, N, Columns),
    safe(Queens),
    permutation(Columns, Queens).

:- block safe(-).
safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

:- block misses(-, ?, ?).
misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    off_diagonals(Other, Queen, Distance),
    Further is Distance + 1,
    misses(Others, Queen, Further).

:- block off_diagonals(-, ?, ?).
off_diagonals(Other, Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance.
%= args check
%= count(queens(8, _), 92).
