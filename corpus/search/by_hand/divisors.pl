% The best control found by hand for ../divisors.pl.

chain(Limit, [A, B, C]) :-
    range(1, Limit, A),
    A > 10,
    between(1, Limit, B),
    A mod B =:= 0,
    between(1, Limit, C),
    B mod C =:= 0.

range(Low, High, Low) :- Low =< High.
range(Low, High, X) :- Low < High, Next is Low + 1, range(Next, High, X).
%= args check
%= count(chain(40, _), 361).
