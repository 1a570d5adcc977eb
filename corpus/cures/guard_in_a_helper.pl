% The helper has no signature, but its one caller passes integers.

%! squares(+Last:integer, -Squares:list(integer)) is det.
squares(Last, Squares) :- squares_from(1, Last, Squares).

squares_from(N, Last, []) :- N =:= Last + 1.
squares_from(N, Last, [Square|Squares]) :-
    Square is N * N,
    Next is N + 1,
    squares_from(Next, Last, Squares).
%= args rewrite --cure guard
%= answers(S, squares(3, S), [[1, 4, 9]]).
%= proved
