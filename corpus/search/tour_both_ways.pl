% A road goes both ways, so the test has two clauses. It must wait before it picks one, or the tries multiply.

%! tour(+Towns:list(atom), -Path:list(atom)) is nondet.
tour(Towns, Path) :-
    permutation(Towns, Path),
    linked(Path).

linked([_]).
linked([A, B|Rest]) :-
    adjacent(A, B),
    linked([B|Rest]).

adjacent(A, B) :- road(A, B).
adjacent(A, B) :- road(B, A).

road(a, b). road(a, e). road(b, c). road(c, d). road(c, g).
road(d, e). road(e, f). road(f, g). road(g, h). road(h, a).
%= args rewrite --coroutine
%= no_block(road/2).
%= count(tour([a, b, c, d, e, f, g, h], _), 24).
%= inferences(tour([a, b, c, d, e, f, g, h], _), 14000).
