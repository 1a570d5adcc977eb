% The regions and the borders are inputs without types, and a region may be listed twice.

%! colouring(+Regions:list, +Borders:list, -Map:list) is nondet.
colouring(Regions, Borders, Map) :-
    maplist(painted, Regions, Map),
    proper(Borders, Map).

painted(Region, Region/Colour) :-
    member(Colour, [red, green, blue]).

proper([], _).
proper([A-B|Borders], Map) :-
    member(A/ColourA, Map),
    member(B/ColourB, Map),
    ColourA \= ColourB,
    proper(Borders, Map).
%= args rewrite --coroutine
%= count(colouring([a, b, c], [a-b, b-c], _), 12).
%= count(colouring([a, b, a], [a-b], _), 36).
%= count(colouring([a, b], [a-c], _), 0).
%= inferences(colouring([a, b, c, d, e, f, g], [a-b, a-c, b-c, b-d, c-d, c-e, d-e, d-f, e-f, e-g, f-g], _), 3000).
