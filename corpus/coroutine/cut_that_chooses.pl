% This cut does remove a choice: without it, the last clause would let a repeated item through.

%! row(-Cells:list) is nondet.
row([A, B, C, D, E]) :-
    maplist(between(1, 5), [A, B, C, D, E]),
    unique([A, B, C, D, E]).

unique([]).
unique([X|Xs]) :- member(X, Xs), !, fail.
unique([_|Xs]) :- unique(Xs).
%= args rewrite --coroutine
%= unchanged
%= says the cut in unique/1
%= count(row(_), 120).
