% Waiting costs more than it saves on five items, but the program asks for seven.

%! tour(+Towns:list, -Tour:list) is nondet.
tour(Towns, Tour) :-
    picked(Towns, Towns, Tour),
    all_different(Tour).

picked([], _, []).
picked([_|Places], Towns, [Town|Tour]) :-
    member(Town, Towns),
    picked(Places, Towns, Tour).

all_different([]).
all_different([Town|Towns]) :-
    \+ member(Town, Towns),
    all_different(Towns).

has_tours :- findall(Tour, tour([a, b, c, d, e, f, g], Tour), [_|_]).
%= args rewrite --coroutine
%= count(tour([f(1), f(2), g], _), 6).
%= inferences(tour([a, b, c, d, e, f], _), 330000).
