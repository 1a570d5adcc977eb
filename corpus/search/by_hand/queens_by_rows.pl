% The best control found by hand for ../queens_by_rows.pl.
:- use_module(library(dialect/sicstus/block)).

queens(N, Queens) :-
    length(Queens, N),
    safe(Queens),
    maplist(between(1, N), Queens).

safe([]).
safe([Queen|Queens]) :-
    misses(Queens, Queen, 1),
    safe(Queens).

misses([], _, _).
misses([Other|Others], Queen, Distance) :-
    apart(Queen, Other, Distance),
    Further is Distance + 1,
    misses(Others, Queen, Further).

:- block apart(?, -, ?).
apart(Queen, Other, Distance) :-
    (   Queen < Other
    ->  Other - Queen =\= Distance
    ;   Queen > Other,
        Queen - Other =\= Distance
    ).
%= args check
%= count(queens(6, _), 4).
