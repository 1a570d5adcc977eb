% Naive reverse, in both directions. A delay would serve the second, at ten times the cost of the first.

%! mirror(+Items:list, -Mirrored:list) is det.
%! mirror(-Items:list, +Mirrored:list) is det.
mirror([], []).
mirror([First|Rest], Mirrored) :-
    mirror(Rest, Front),
    append(Front, [First], Mirrored).

%= args rewrite --cure all
%= answers(M, mirror([a,b,c], M), [[c,b,a]]).
%= answers(I, mirror(I, []), [[]]).
%= answers(I, mirror(I, [a,b,c]), [[c,b,a]]).
%= inferences((numlist(1, 28, L), mirror(L, _)), 520).
%= proved
