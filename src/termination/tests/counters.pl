down(0).
down(N) :- N > 0, M is N - 1, down(M).
late(0).
late(N) :- M is N - 1, late(M), N > 0.
%= ends down(integer): argument 1 falls and has a lower bound
%= loops down(ground): down(1.0e300)
%= unknown down(ground): at down(M), no argument is known to shrink: argument 1 is not known to be an integer, and a float need not count down
%= loops late(natural): late(1)
%= unknown late(integer): at late(M), no argument is known to shrink: argument 1 is a counter, and no test before the call bounds it

slots([], N, N).
slots([_|Rest], I, N) :- I < N, J is I + 1, slots(Rest, J, N).
%= ends slots(fresh, integer, integer): argument 3 minus argument 2 falls and has a lower bound
%= loops slots(fresh, integer, ground): slots(_, 0, inf)

up(I) :- I < 100, J is I + 1, up(J).
runaway(I, N) :- I < N, J is I + 1, M is N + 1, runaway(J, M).
stride(I, Step, N) :- I < N, J is I + Step, stride(J, Step, N).
by_two(N) :- stride(0, 2, N).
%= ends up(integer): argument 1 rises and has an upper bound
%= loops runaway(integer, integer): runaway(0, 1)
%= loops stride(natural, natural, natural): stride(0, 0, 1)
%= ends by_two(integer)

product(0, 1) :- !.
product(N, P) :- M is N - 1, product(M, Q), P is N * Q.
%= ends product(natural, fresh)
%= loops product(natural, any): product(0, 2)
%= loops product(integer, fresh): product(-1, _)

same_twice(N) :- pair(N, X, X).
pair(0, a, b) :- !.
pair(N, X, Y) :- M is N - 1, pair(M, X, Y).
already_bound(N) :- X = c, pair(N, X, _).
%= ends pair(natural, fresh, fresh)
%= loops same_twice(natural): same_twice(0)
%= loops already_bound(natural): already_bound(0)

uncut(0).
uncut(N) :- M is N - 1, uncut(M).
cut_too_late(N) :- M is N - 1, cut_too_late(M).
cut_too_late(0) :- !.
cut_after_more(0) :- fail, !.
cut_after_more(N) :- M is N - 1, cut_after_more(M).
skips(0) :- !.
skips(N) :- M is N - 2, skips(M).
%= loops uncut(natural): uncut(0)
%= loops cut_too_late(natural): cut_too_late(0)
%= loops cut_after_more(natural): cut_after_more(0)
%= loops skips(natural): skips(1)

stops(N, []) :- N =< 0, !.
stops(N, [x|Xs]) :- M is N - 1, stops(M, Xs).
differs(N) :- N =\= 0, M is N - 1, differs(M).
branches(N) :- ( N =:= 0 -> true ; M is N - 1, branches(M) ).
unifies(N) :- ( N = 0 -> true ; M is N - 1, unifies(M) ).
negates(N) :- \+ N =< 0, M is N - 1, negates(M).
%= ends stops(integer, fresh)
%= loops stops(integer, any): L = [x|L], stops(0, L)
%= ends differs(natural)
%= loops differs(integer): differs(-1)
%= ends branches(natural)
%= ends unifies(natural)
%= ends negates(integer)

fib(0, 0) :- !.
fib(1, 1) :- !.
fib(N, F) :- A is N - 1, B is N - 2, fib(A, G), fib(B, H), F is G + H.
%= ends fib(natural, fresh)
%= loops fib(integer, fresh): fib(-1, _)

digits(0, []).
digits(N, [D|Ds]) :- N > 0, D is N mod 10, M is N // 10, digits(M, Ds).
in_base(N, B) :- N > 0, B > 1, M is N // B, in_base(M, B).
any_base(N, B) :- N > 0, B > 0, M is N // B, any_base(M, B).
to_zero(N) :- N =\= 0, M is N // 2, to_zero(M).
floored(N) :- N =\= 0, M is N div 2, floored(M).
shifted(N) :- N =\= 0, M is N >> 1, shifted(M).
exact(N) :- N >= 0, M is N / 2, exact(M).
%= ends digits(integer, fresh)
%= ends in_base(integer, integer)
%= loops any_base(integer, integer): any_base(1, 1)
%= ends to_zero(integer)
%= loops floored(integer): floored(-1)
%= ends shifted(natural)
%= loops shifted(integer): shifted(-1)
%= loops exact(integer): exact(0)

divisor(A, 0, A) :- !.
divisor(A, B, G) :- C is A mod B, divisor(B, C, G).
by_rest(A, B) :- B > 0, C is A rem B, by_rest(B, C).
subtracts(A, B) :- A > B, B > 0, C is A - B, subtracts(C, B).
subtracts(A, B) :- B > A, A > 0, C is B - A, subtracts(A, C).
%= ends divisor(natural, natural, fresh)
%= ends divisor(integer, integer, fresh)
%= ends by_rest(integer, integer)
%= ends subtracts(integer, integer)

bisect(X, Lo, Hi) :-
    Lo =< Hi, Mid is (Lo + Hi) // 2,
    ( X < Mid -> Below is Mid - 1, bisect(X, Lo, Below) ; X > Mid -> Above is Mid + 1, bisect(X, Above, Hi) ; true ).
sticks(Lo, Hi) :- Lo < Hi, Mid is (Lo + Hi) // 2, sticks(Mid, Hi).
narrows(Lo, Hi) :- Hi - Lo > 1, Mid is (Lo + Hi) >> 1, ( narrows(Mid, Hi) ; narrows(Lo, Mid) ).
%= ends bisect(ground, integer, integer)
%= loops sticks(natural, natural): sticks(0, 1)
%= ends narrows(integer, integer)

trial(N, D) :- D * D =< N, E is D + 1, trial(N, E).
doubles(P, N) :- P < N, Q is P * 2, doubles(Q, N).
power_above(N) :- doubles(1, N).
factors(N, D) :- N > 1, D =< N, ( N mod D =:= 0 -> M is N // D, factors(M, D) ; E is D + 1, factors(N, E) ).
prime_factors(N) :- factors(N, 2).
hail(N) :- N > 1, ( N mod 2 =:= 0 -> M is N // 2 ; M is 3 * N + 1 ), hail(M).
%= ends trial(integer, integer)
%= ends power_above(integer)
%= loops doubles(natural, natural): doubles(0, 1)
%= ends prime_factors(integer)
%= loops factors(natural, natural): factors(2, 1)
%= unknown hail(natural)

until(N, N) :- !.
until(I, N) :- J is I + 1, until(J, N).
from_zero(N) :- until(0, N).
from_one(N) :- until(1, N).
ordered(I, N) :- I =< N, until(I, N).
%= loops until(natural, natural): until(1, 0)
%= ends from_zero(natural)
%= loops from_zero(integer): from_zero(-1)
%= loops from_one(natural): from_one(0)
%= ends ordered(integer, integer)

to_ten(10) :- !.
to_ten(I) :- J is I + 1, to_ten(J).
passes_on(I) :- to_ten(I).
from_one :- passes_on(1).
from_eleven :- passes_on(11).
%= ends from_one
%= loops from_eleven: from_eleven

each([]).
each([N|Ns]) :- down(N), each(Ns).
leaves(tip).
leaves(fork(L, N, R)) :- leaves(L), down(N), leaves(R).
total(Ns) :- added(Ns, N), down(N).
added([], 0).
added([N|Ns], Sum) :- added(Ns, Rest), Sum is N + Rest.
down(0).
down(N) :- N > 0, M is N - 1, down(M).
rounded(X) :- N is truncate(X), down(N).
root(N) :- M is truncate(sqrt(N)), down(M).
tested(N) :- integer(N), down(N).
%= ends each(list(integer))
%= ends leaves(tree(integer))
%= ends total(list(integer))
%= loops each(list(ground)): each([1.0e300])
%= unknown rounded(ground)
%= ends root(integer)
%= ends tested(any)

tower(0, N, R) :- R is N + 1.
tower(M, 0, R) :- M > 0, K is M - 1, tower(K, 1, R).
tower(M, N, R) :- M > 0, N > 0, J is N - 1, K is M - 1, tower(M, J, S), tower(K, S, R).
grid(R, C, N) :- R < N, ( C < N -> D is C + 1, grid(R, D, N) ; S is R + 1, grid(S, 0, N) ).
%= ends tower(integer, integer, fresh)
%= ends grid(integer, integer, integer)

% Numbers near the ends of 64 bits must not wrap.
huge(N) :- N > 0, M is N + 9223372036854775807 + 9223372036854775807 + 1, huge(M).
scaled(N) :- N > 0, M is N * 4294967296 * 4294967296, scaled(M).
large(N) :- N < 1000000000000, M is N + 1, large(M).
fraction(X) :- Y is (2 * X) // 1, Y mod 2 =:= 1, fraction(X).
%= loops huge(integer): huge(1)
%= loops scaled(integer): scaled(1)
%= ends large(integer)
%= loops fraction(ground): fraction(1r2)

nested(N, M) :- N > 100, M is N - 10.
nested(N, M) :- N =< 100, A is N + 11, nested(A, B), nested(B, M).
approaches(I, N) :- I =\= N, ( I < N -> J is I + 1 ; J is I - 1 ), approaches(J, N).
padded(Xs, N) :- length(Xs, K), K < N, padded([0|Xs], N).
numeral(0, []) :- !.
numeral(N, [Sign|Signs]) :- worth(Sign, V), V =< N, !, M is N - V, numeral(M, Signs).
worth(x, 10).
worth(v, 5).
worth(i, 1).
%= ends nested(integer, fresh)
%= ends approaches(integer, integer)
%= ends padded(list(any), integer): argument 2 minus the length of argument 1 falls and has a lower bound
%= ends numeral(integer, fresh)

% One counter rises until another has fallen far enough.
thrown(X, V) :- X > 0, X1 is X + V, V1 is V - 1, thrown(X1, V1).
braked(X, V, A) :- X > 0, X1 is X + V, V1 is V + A, A1 is A - 1, braked(X1, V1, A1).
driven(X, V) :- X > 0, X1 is X + V, V1 is V + 1, driven(X1, V1).
steady(X, V) :- X > 0, X1 is X + V, steady(X1, V).
%= ends thrown(integer, integer): a counter falls to its bound once the others have run far enough
%= ends braked(integer, integer, integer)
%= loops driven(integer, integer): driven(1, 0)
%= loops steady(integer, integer): steady(1, 0)

powers(K, N) :- 2 ^ K < N, J is K + 1, powers(J, N).
ones(K, N) :- 1 ^ K < N, J is K + 1, ones(J, N).
shifts(K, N) :- 1 << K < N, J is K + 1, shifts(J, N).
bits(N) :- N > 0, M is N /\ (N - 1), bits(M).
signed_bits(N) :- N =\= 0, M is N /\ -2, signed_bits(M).
%= ends powers(natural, integer)
%= loops ones(natural, integer): ones(0, 2)
%= ends shifts(natural, integer)
%= ends bits(integer)
%= loops signed_bits(integer): signed_bits(-2)
