% Each generator counts up for ever, past the last integer that the tests behind it let through.

nat(0).
nat(N) :- nat(M), N is M + 1.

from(K, K).
from(K, N) :- J is K + 1, from(J, N).

%! even_below(+Limit:integer, -N:integer) is nondet.
even_below(Limit, N) :- nat(N), N < Limit, N mod 2 =:= 0.

%! square(+Limit:integer, -Square:integer) is nondet.
square(Limit, Square) :- from(1, N), N =< Limit, Square is N * N.

%! parts(+Sum:integer, -A:integer, -B:integer) is nondet.
parts(Sum, A, B) :- between(1, inf, A), between(A, inf, B), A + B =:= Sum.
%= args rewrite --cure guard
%= answers(N, even_below(6, N), [0, 2, 4]).
%= answers(S, square(3, S), [1, 4, 9]).
%= answers(A-B, parts(4, A, B), [1-3, 2-2]).
%= proved
