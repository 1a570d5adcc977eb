% The test needs the last item that the generator picks, so nothing is left to prune.

%! ends(+Numbers:list(integer), -Row:list(integer)) is nondet.
ends(Numbers, [A, B, C, D, E, F, G]) :-
    permutation(Numbers, [A, B, C, D, E, F, G]),
    A + G =:= 8.
%= args rewrite --coroutine
%= unchanged
%= count(ends([1,2,3,4,5,6,7], _), 720).
%= inferences(ends([1,2,3,4,5,6,7], _), 44000).
