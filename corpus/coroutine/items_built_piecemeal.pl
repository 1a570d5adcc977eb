% An item is either given or built here, as `box(_)` before its content. To be bound is then not to be complete.

%! packed(+Items:list, -Row:list) is nondet.
packed(Items, Row) :-
    wrapped(Items, Row),
    changing(Row).

wrapped([], []).
wrapped([Item|Items], [Item|Row]) :-
    wrapped(Items, Row).
wrapped([_|Items], [box(Content)|Row]) :-
    wrapped(Items, Row),
    member(Content, [a, b]).

changing([_]).
changing([A, B|Row]) :-
    A \= B,
    changing([B|Row]).
%= args rewrite --coroutine
%= unchanged
%= code test-not-moved
%= count(packed([x, y], _), 7).
