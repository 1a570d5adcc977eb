% The cuts of this test remove no choice, and would keep it from waiting.

%! square(-Cells:list) is nondet.
square([A, B, C, D, E, F, G, H]) :-
    maplist(between(1, 4), [A, B, C, D, E, F, G, H]),
    different([A, B, C, D]),
    different([E, F, G, H]).

different([]) :- !.
different([X|Xs]) :- \+ memberchk(X, Xs), different(Xs), !.
%= args rewrite --coroutine
%= count(square(_), 576).
%= inferences(square(_), 250000).
