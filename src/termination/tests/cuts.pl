% What a failed head tells the later clauses reaches into their helpers.
size([], z) :- !.
size(Xs, up(N)) :- rest(Xs, Ys), size(Ys, N).
loose([], z).
loose(Xs, up(N)) :- rest(Xs, Ys), loose(Ys, N).
rest([], []).
rest([_|Xs], Xs).
%= ends size(list(any), fresh)
%= ends size(ground, fresh)
%= loops size(list(any), any): N = up(N), size([], N)
%= loops loose(ground, fresh): loose([], _)

% A negation that is written out.
walk(z).
walk(N) :- is_not_zero(N), before(N, M), walk(M).
is_not_zero(N) :- zero(N), !, fail.
is_not_zero(_).
zero(z).
before(z, z).
before(s(N), N).
%= ends walk(ground)
%= loops walk(any): N = s(N), walk(N)

% The second clause of `other/1` is reached only sometimes, so the cut behind it is too.
outer(X) :- other(X), !.
outer(X) :- outer(X).
other(a) :- !, fail.
other(_).
%= loops outer(ground): outer(a)

% Terms that did not unify never will.
late(X, X, a) :- !.
late(X, Y, Z) :- Z = a, X = Y, late(X, Y, Z).
not_identical(X, Y) :- X == Y, !.
not_identical(X, Y) :- X = Y, not_identical(_, _).
typed(X) :- atom(X), !.
typed(a) :- typed(_).
%= ends late(any, any, any)
%= loops not_identical(any, any): not_identical(_, _)
%= loops typed(any): typed(_)

% Only the first answer is asked for.
first(N) :- number(N), !.
first(N) :- natural(N), !.
none(N) :- natural(N), N = other, !.
natural(z).
natural(s(N)) :- natural(N).
%= ends first(fresh)
%= loops none(fresh): none(_)

% What is known of a call decides the first round of the recursion that it starts.
divide(_, z, _) :- !, fail.
divide(z, _, Q) :- !, Q = z.
divide(N, D, s(Q)) :- minus(N, D, M), divide(M, D, Q).
by_zero(z, _, Q) :- !, Q = z.
by_zero(N, D, s(Q)) :- minus(N, D, M), by_zero(M, D, Q).
minus(z, _, M) :- !, M = z.
minus(N, z, M) :- !, M = N.
minus(s(N), s(D), M) :- minus(N, D, M).
%= ends divide(ground, ground, any)
%= loops by_zero(ground, ground, fresh): by_zero(s(z), z, _)

% Several tests before a cut, in a helper or not.
inside(I, N) :- I >= 0, I < N.
scan(I, N) :- \+ inside(I, N), !.
scan(I, N) :- inside(I, N), J is I + 1, scan(J, N).
both(A, B) :- A =< 0, B =< 0, !.
both(A, B) :- C is A - 1, D is B - 1, both(C, D).
one(A, B) :- A =< 0, B =< 0, !.
one(A, B) :- C is A - 1, one(C, B).
done(N) :- N =< 0.
helped(N) :- done(N), !.
helped(N) :- M is N - 1, helped(M).
%= ends scan(integer, integer)
%= ends both(integer, integer)
%= loops one(integer, integer): one(0, 1)
%= ends helped(integer)

% Two arguments may be one variable, which the head binds before the test sees it.
shared(0, N) :- N > 3, !.
shared(_, _) :- shared(X, X).
%= loops shared(any, any): shared(X, X)

% The head of a single-sided rule binds nothing.
fact(0, 1) => true.
fact(N, F) => M is N - 1, fact(M, G), F is N * G.
safe(0, F) => F = 1.
safe(N, F) => M is N - 1, safe(M, G), F is N * G.
same(X, X) => true.
same(X, _) => same(X, _).
%= loops fact(natural, fresh): fact(3, _)
%= ends safe(natural, fresh)
%= loops same(ground, fresh): same(a, _)

% An expression in place of its value.
down(N) :- N > 0, down(N - 1).
unseen(N) :- unseen(N - 1).
matched(0) :- !.
matched(N) :- matched(N - 1).
shown(N) :- N > 0, shown(N - 1).
shown(_ - _) :- shown(1).
%= ends down(integer)
%= loops unseen(integer): unseen(1)
%= loops matched(natural): matched(1)
%= loops shown(integer): shown(1)

% Only the caller knows that the expression is one of integers.
from_below(N) :- up_to(0, N - 1).
up_to(I, N) :- I > N, !.
up_to(I, N) :- up_to(I + 1, N).
%= ends from_below(integer)
