% Queens with a generator of its own, every predicate signed, and a negation in the test.

%! queens(+N:integer, -Queens:list(integer)) is nondet.
queens(N, Queens) :-
    numlist(1, N, Columns),
    arrangement(Columns, Queens),
    safe(Queens).

%! arrangement(+Items:list(integer), -Arranged:list(integer)) is multi.
arrangement([], []).
arrangement(Items, [Item|Arranged]) :-
    select(Item, Items, Rest),
    arrangement(Rest, Arranged).

%! safe(+Queens:list(integer)) is semidet.
safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

%! misses(+Others:list(integer), +Queen:integer, +Distance:integer) is semidet.
misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    \+ attacks(Queen, Other, Distance),
    Further is Distance + 1,
    misses(Others, Queen, Further).

%! attacks(+Queen:integer, +Other:integer, +Distance:integer) is semidet.
attacks(Queen, Other, Distance) :- Queen =:= Other + Distance.
attacks(Queen, Other, Distance) :- Queen =:= Other - Distance.
%= args rewrite --coroutine
%= count(queens(8, _), 92).
%= inferences(queens(8, _), 390000).
