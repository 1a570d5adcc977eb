% The test asks for some item. Ahead of the generator it would pick the item blindly, once for each place.

%! with_fixed_point(+Items:list(integer), -Row:list(integer)) is nondet.
with_fixed_point(Items, Row) :-
    permutation(Items, Row),
    in_place(Row, 1).

in_place([Item|_], Place) :-
    Item =:= Place.
in_place([_|Items], Place) :-
    Next is Place + 1,
    in_place(Items, Next).
%= args rewrite --coroutine
%= unchanged
%= inferences(with_fixed_point([1, 2, 3, 4, 5, 6, 7], _), 140000).
