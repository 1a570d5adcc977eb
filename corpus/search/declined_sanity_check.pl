% A check of signs hardly ever fails.

%! ranking(+Scores:list(integer), -Ranked:list(integer)) is nondet.
ranking(Scores, Ranked) :-
    permutation(Scores, Ranked),
    positive(Ranked).

positive([]).
positive([X|Xs]) :-
    X > 0,
    positive(Xs).
%= args rewrite --coroutine
%= unchanged
%= count(ranking([1,2,3,4,5,6,7], _), 5040).
%= inferences(ranking([1,2,3,4,5,6,7], _), 130000).
