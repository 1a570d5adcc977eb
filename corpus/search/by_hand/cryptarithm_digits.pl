% The best control found by hand for ../cryptarithm_digits.pl.

sum([T, O, G, U, N]) :-
    digit(T), T > 0,
    digit(O), (O + O) mod 10 =:= T,
    digit(G), G > 0,
    digit(U), 10 * T + O + 10 * G + O =:= 100 * O + 10 * U + T,
    digit(N), N > U,
    all_different([T, O, G, U, N]).

digit(Digit) :-
    between(0, 9, Digit).

all_different([]).
all_different([X|Xs]) :-
    \+ member(X, Xs),
    all_different(Xs).
%= args check
%= count(sum(_), 6).
