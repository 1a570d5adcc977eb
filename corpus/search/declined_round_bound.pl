% With a bound that is a multiple of 3 the test passes every item, though it prunes well with any other.

%! solved(+Items:list(integer), +Bound:integer, -Row:list(integer)) is nondet.
solved(Items, Bound, Row) :-
    permutation(Items, Row),
    fine(Row, Bound).

fine([], _).
fine([Item|Row], Bound) :-
    (Item * Bound) mod 3 =:= 0,
    fine(Row, Bound).
%= args rewrite --coroutine
%= unchanged
%= says it would cost more than it saves
