% One clause that uses a predicate in two directions. Each call picks its own mode.

%! rotated(+List:list(T), -Rotated:list(T)) is multi.
%! rotated(-List:list(T), +Rotated:list(T)) is multi.
rotated(List, Rotated) :-
    halves(Front, Back, List),
    halves(Back, Front, Rotated).

%! halves(+Front:list(T), +Back:list(T), -Whole:list(T)) is det.
%! halves(-Front:list(T), -Back:list(T), +Whole:list(T)) is multi.
halves([], Back, Back).
halves([Item|Front], Back, [Item|Whole]) :-
    halves(Front, Back, Whole).

%= proved
%= answers(Rotated, rotated([a,b,c], Rotated), [[a,b,c], [b,c,a], [c,a,b], [a,b,c]]).
%= answers(List, rotated(List, [a,b]), [[a,b], [b,a], [a,b]]).
%= blocks([halves(-,?,-)]).
%= keeps halves(Back, Front, Rotated).
