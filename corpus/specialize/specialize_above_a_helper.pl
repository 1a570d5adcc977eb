% Each mode has an order, once the helper below serves both directions.

%! f(+A:atom, -B:atom).
%! f(-A:atom, +B:atom).
f(A, B) :- atom_chars(A, C), rev(C, D), atom_chars(B, D).
rev([], []).
rev([X|Xs], Ys) :- rev(Xs, Zs), append(Zs, [X], Ys).
%= args rewrite --specialize
%= answers(A, f(A,abc), [cba]).
%= answers(A, f(abc,A), [cba]).
%= lacks private copy
%= proved
