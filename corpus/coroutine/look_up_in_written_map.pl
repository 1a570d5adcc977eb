% The map has its keys from the start, so memberchk/2 picks the same pair before there are colours.

%! australia(-Map:list) is nondet.
australia(Map) :-
    Map = [wa-_, nt-_, sa-_, q-_, nsw-_, v-_, t-_],
    coloured(Map),
    proper([wa-nt, wa-sa, nt-sa, nt-q, sa-q, sa-nsw, sa-v, q-nsw, nsw-v, v-t], Map).

coloured([]).
coloured([_-Colour|Map]) :-
    colour(Colour),
    coloured(Map).

proper([], _).
proper([A-B|Borders], Map) :-
    memberchk(A-ColourA, Map),
    memberchk(B-ColourB, Map),
    ColourA \== ColourB,
    proper(Borders, Map).

colour(red).
colour(green).
colour(blue).
%= args rewrite --coroutine
%= count(australia(_), 12).
%= inferences(australia(_), 3000).
