% A path through all the towns. Its test is made of facts, so it could run on unbound input, and loop.

%! tour(-Towns:list(atom)) is nondet.
tour(Towns) :-
    permutation([a, b, c, d, e, f, g, h], Towns),
    linked(Towns).

linked([_]).
linked([A, B|Rest]) :-
    road(A, B),
    linked([B|Rest]).

road(a, b). road(a, e). road(b, a). road(b, c). road(c, d). road(c, g).
road(d, b). road(d, e). road(e, f). road(f, g). road(g, h). road(h, a).
%= args rewrite --coroutine
%= count(tour(_), 10).
%= inferences(tour(_), 4600).
