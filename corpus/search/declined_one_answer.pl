% A producer with one answer leaves nothing to prune, even if its signature allows for more.

%! squares(+N:integer, -Squares:list(integer)) is nondet.
squares(N, Squares) :-
    down_from(N, Squares),
    descending(Squares, 1000000).

%! down_from(+N:integer, -Squares:list(integer)) is nondet.
down_from(0, []).
down_from(N, [Square|Squares]) :-
    N > 0,
    Square is N * N,
    M is N - 1,
    down_from(M, Squares).

descending([], _).
descending([X|Xs], Last) :-
    X < Last,
    descending(Xs, X).
%= args rewrite --coroutine
%= unchanged
%= count(squares(300, _), 1).
%= inferences(squares(300, _), 1600).
