% One predicate fills the street and another holds the clues. Given the street's length, the clues can go first.

%! solved(-Street:list) is nondet.
solved(Street) :-
    street(Street),
    clues(Street).

street([h(C1, N1, P1), h(C2, N2, P2), h(C3, N3, P3), h(C4, N4, P4)]) :-
    permutation([red, green, blue, white], [C1, C2, C3, C4]),
    permutation([scot, swede, dane, finn], [N1, N2, N3, N4]),
    permutation([dog, cat, bird, zebra], [P1, P2, P3, P4]).

clues(Street) :-
    nth1(1, Street, h(_, dane, _)),
    nextto(h(green, _, bird), h(white, _, _), Street),
    member(h(red, scot, _), Street),
    member(h(_, swede, dog), Street),
    member(h(_, finn, zebra), Street).
%= args rewrite --coroutine
%= count(solved(_), 4).
%= inferences(solved(_), 2000).
%= no_block(_).
