% A bare `list` may hold any terms, but permutation/2 puts each in place at one stroke, so a comparison can wait for it.

%! by_value(+Items:list, -Sorted:list) is nondet.
by_value(Items, Sorted) :-
    permutation(Items, Sorted),
    rising(Sorted).

rising([]).
rising([_]).
rising([A, B|Rest]) :-
    A =< B,
    rising([B|Rest]).

%! seating(+Guests:list, -Row:list) is nondet.
seating(Guests, Row) :-
    permutation(Guests, Row),
    in_order(Row).

in_order([_]).
in_order([A, B|Row]) :-
    A @< B,
    in_order([B|Row]).
%= args rewrite --coroutine
%= answers(S, by_value([3, 1 + 1, 1.5], S), [[1.5, 1 + 1, 3]]).
%= answers(R, seating([f(b), ann, f(a)], R), [[ann, f(a), f(b)]]).
%= inferences(by_value([5, 9, 1, 7, 3, 8, 2, 6], _), 20000).
%= inferences(seating([e, c, h, a, i, b, g, d], _), 20000).
%= proved
