% Multiplication of successor numerals, with the addition written before its input exists.

% blockgen: type numeral ---> zero ; next(numeral).

%! product(+A:numeral, +B:numeral, -Product:numeral) is det.
product(zero, _, zero).
product(next(A), B, Product) :-
    added(Partial, B, Product),
    product(A, B, Partial).

%! added(+A:numeral, +B:numeral, -Sum:numeral) is det.
added(zero, B, B).
added(next(A), B, next(Sum)) :-
    added(A, B, Sum).

%= proved
%= answers(P, product(next(next(zero)), next(zero), P), [next(next(zero))]).
%= no_block(_).
