% The test rules out only neighbouring values, too few to pay for waiting at every item.

%! spread(+Items:list(integer), -Spread:list(integer)) is nondet.
spread(Items, Spread) :-
    arranged(Items, Spread),
    apart(Spread).

arranged([], []).
arranged(Items, [First|Rest]) :-
    select(First, Items, Others),
    arranged(Others, Rest).

apart([_]).
apart([A, B|Rest]) :-
    abs(A - B) > 1,
    apart([B|Rest]).
%= args rewrite --coroutine
%= unchanged
%= inferences(spread([1, 2, 3, 4, 5, 6, 7], _), 80000).
