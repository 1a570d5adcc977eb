% Nested recursion that ends by a lexicographic measure.

% blockgen: type numeral ---> zero ; next(numeral).

%! ackermann(+M:numeral, +N:numeral, -Value:numeral) is det.
ackermann(zero, N, next(N)).
ackermann(next(M), zero, Value) :-
    ackermann(M, next(zero), Value).
ackermann(next(M), next(N), Value) :-
    ackermann(next(M), N, Inner),
    ackermann(M, Inner, Value).

%= unchanged
%= proved
%= answers(V, ackermann(next(zero), next(zero), V), [next(next(next(zero)))]).
