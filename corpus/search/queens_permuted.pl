% Queens as a permutation of the columns, from the library, and a test of the diagonals.

%! queens(+N:integer, -Queens:list(integer)) is nondet.
queens(N, Queens) :-
    numlist(1, N, Columns),
    permutation(Columns, Queens),
    safe(Queens).

safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    Queen =\= Other + Distance,
    Queen =\= Other - Distance,
    Further is Distance + 1,
    misses(Others, Queen, Further).
%= args rewrite --coroutine
%= count(queens(8, _), 92).
%= inferences(queens(8, _), 180000).
