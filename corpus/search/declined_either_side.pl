% Each branch rejects half of the candidates, and the two together next to none.

%! deranged(+Items:list(integer), -Row:list(integer)) is nondet.
deranged(Items, Row) :-
    shuffled(Items, Row),
    displaced(Row, 1).

shuffled([], []).
shuffled(Items, [Item|Row]) :-
    select(Item, Items, Rest),
    shuffled(Rest, Row).

displaced([], _).
displaced([Item|Items], Place) :-
    ( Item < Place ; Item > Place ),
    Next is Place + 1,
    displaced(Items, Next).
%= args rewrite --coroutine
%= unchanged
%= inferences(deranged([1, 2, 3, 4, 5, 6, 7], _), 170000).
