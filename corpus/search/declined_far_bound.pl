% Each item is held against a fixed bound, which may be far off.

%! ranking(+Scores:list(integer), +Most:integer, -Ranked:list(integer)) is nondet.
ranking(Scores, Most, Ranked) :-
    permutation(Scores, Ranked),
    all_below(Ranked, Most).

all_below([], _).
all_below([X|Xs], Most) :-
    X < Most,
    all_below(Xs, Most).
%= args rewrite --coroutine
%= unchanged
%= count(ranking([1,2,3,4,5,6,7], 100, _), 5040).
%= inferences(ranking([1,2,3,4,5,6,7], 100, _), 130000).
