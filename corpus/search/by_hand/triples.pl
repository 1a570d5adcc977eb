% The best control found by hand for ../triples.pl.

triple(Limit, [A, B, C]) :-
    between(1, Limit, A),
    between(1, Limit, B),
    A < B,
    gcd(A, B) =:= 1,
    Square is A * A + B * B,
    between(1, Limit, C),
    Square =:= C * C.
%= args check
%= count(triple(60, _), 8).
