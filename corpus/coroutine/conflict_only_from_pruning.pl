% To prune, `adjacent/2` would need a block that holds its other mode for ever. That is no fault of the program.
% Given the length of the path, it can lead the search without waiting.

%! tour(+Towns:list(atom), -Path:list(atom)) is nondet.
tour(Towns, Path) :-
    permutation(Towns, Path),
    linked(Path, a).

linked([], _).
linked([Town|Rest], Last) :-
    adjacent(Last, Town),
    linked(Rest, Town).

%! adjacent(+A:atom, +B:atom) is nondet.
%! adjacent(+A:atom, -B:atom) is nondet.
adjacent(A, B) :- road(A, B).
adjacent(A, B) :- road(B, A).

road(a, b). road(a, e). road(b, c). road(c, d). road(c, g).
road(d, e). road(e, f). road(f, g). road(g, h). road(h, a).
%= args rewrite --coroutine
%= answers(P, tour([b, c, d], P), [[b, c, d]]).
%= no_block(_).
%= answers(B, adjacent(b, B), [a, c]).
