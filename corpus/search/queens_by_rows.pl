% Queens with any column for each row: the list is laid out first, and maplist/2 fills it.

%! queens(+N:integer, -Queens:list(integer)) is nondet.
queens(N, Queens) :-
    length(Queens, N),
    maplist(between(1, N), Queens),
    safe(Queens).

safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    apart(Queen, Other, Distance),
    Further is Distance + 1,
    misses(Others, Queen, Further).

apart(Queen, Other, Distance) :-
    (   Queen < Other
    ->  Other - Queen =\= Distance
    ;   Queen > Other,
        Queen - Other =\= Distance
    ).
%= args rewrite --coroutine
%= count(queens(6, _), 4).
%= inferences(queens(6, _), 23000).
