% A table that keeps the best of its clauses' answers ends if those clauses do.

:- table best(_, _, max).

%! best(+Items:list(ground), +Room:integer, -Value).
best([], _, 0).
best([_|Items], Room, Value) :- best(Items, Room, Value).
best([Weight-Price|Items], Room, Value) :-
    Weight =< Room,
    Left is Room - Weight,
    best(Items, Left, Rest),
    Value is Rest + Price.
%= args check
%= proved
