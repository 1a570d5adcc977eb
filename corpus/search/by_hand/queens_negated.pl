% The best control found by hand for ../queens_negated.pl.
:- use_module(library(dialect/sicstus/block)).

queens(N, Queens) :-
    numlist(1, N, Columns),
    safe(Queens),
    arrangement(Columns, Queens).

arrangement([], []).
arrangement(Items, [Item|Arranged]) :-
    select(Item, Items, Rest),
    arrangement(Rest, Arranged).

:- block safe(-).
safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

:- block misses(-, ?, ?).
misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    spares(Queen, Other, Distance),
    Further is Distance + 1,
    misses(Others, Queen, Further).

:- block spares(?, -, ?).
spares(Queen, Other, Distance) :-
    \+ attacks(Queen, Other, Distance).

attacks(Queen, Other, Distance) :- Queen =:= Other + Distance.
attacks(Queen, Other, Distance) :- Queen =:= Other - Distance.
%= args check
%= count(queens(8, _), 92).
