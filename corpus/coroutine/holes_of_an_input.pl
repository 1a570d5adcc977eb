% The generator only fills in what the caller has left open. The search stays as it is, and the warning says why.

%! completed(+Row:list) is nondet.
completed(Row) :-
    filled(Row),
    all_apart(Row).

filled([]).
filled([Cell|Cells]) :- member(Cell, [1, 2, 3]), filled(Cells).

all_apart([]).
all_apart([Cell|Cells]) :- \+ member(Cell, Cells), all_apart(Cells).
%= args rewrite --coroutine
%= unchanged
%= code test-not-moved
%= answers(A-B, completed([2, A, B]), [1-3, 3-1]).
