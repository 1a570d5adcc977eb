% TO + GO = OUT, and a spare digit: a generator for each letter, then a costly test and the cheap ones.

%! sum(-Digits:list(integer)) is nondet.
sum([T, O, G, U, N]) :-
    digit(T), digit(O), digit(G), digit(U), digit(N),
    all_different([T, O, G, U, N]),
    T > 0, G > 0,
    (O + O) mod 10 =:= T,
    10 * T + O + 10 * G + O =:= 100 * O + 10 * U + T,
    N > U.

digit(Digit) :-
    between(0, 9, Digit).

all_different([]).
all_different([X|Xs]) :-
    \+ member(X, Xs),
    all_different(Xs).
%= args rewrite --coroutine
%= count(sum(_), 6).
%= inferences(sum(_), 2400).
