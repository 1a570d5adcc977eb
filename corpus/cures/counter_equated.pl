% `=` does not evaluate, so the counter never reaches its base case.

%! factorial(+N:integer, -F:integer) is det.
factorial(0, 1).
factorial(N, F) :- M = N - 1, factorial(M, G), F is N * G.
%= args rewrite --cure all
%= exit 1
%= unchanged
%= code fault-of-logic
