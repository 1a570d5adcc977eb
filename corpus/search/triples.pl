% Primitive Pythagorean triples: three ranges, then the tests.

%! triple(+Limit:integer, -Triple:list(integer)) is nondet.
triple(Limit, [A, B, C]) :-
    between(1, Limit, A),
    between(1, Limit, B),
    between(1, Limit, C),
    A < B,
    gcd(A, B) =:= 1,
    Square is A * A + B * B,
    Square =:= C * C.
%= args rewrite --coroutine
%= count(triple(60, _), 8).
%= inferences(triple(60, _), 150000).
