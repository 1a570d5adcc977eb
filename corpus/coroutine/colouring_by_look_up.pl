% Map colouring where each border looks its two colours up in a list of pairs. Ahead of the generator, a look-up
% would invent the pair that it does not find, so the keys are put there first.

%! colouring(-Map:list(pair(atom, atom))) is nondet.
colouring(Map) :-
    painted([a, b, c, d, e, f, g], Map),
    proper([a-b, a-c, b-c, b-d, c-d, c-e, d-e, d-f, e-f, e-g, f-g], Map).

painted([], []).
painted([Region|Regions], [Region-Colour|Map]) :-
    colour(Colour),
    painted(Regions, Map).

proper([], _).
proper([A-B|Borders], Map) :-
    member(A-ColourA, Map),
    member(B-ColourB, Map),
    ColourA \== ColourB,
    proper(Borders, Map).

colour(red).
colour(green).
colour(blue).
%= args rewrite --coroutine
%= count(colouring(_), 6).
%= inferences(colouring(_), 3000).
%= proved
