:- table above/2.
:- table linked/2.
:- table onward/2.
above(A, B) :- over(A, B).
above(A, C) :- above(A, B), over(B, C).
linked(A, B) :- over(A, B).
linked(A, B) :- linked(B, A).
linked(A, C) :- linked(A, B), linked(B, C).
onward(A, A).
onward(A, C) :- over(A, B), onward(B, C).
over(a, b).
over(b, node(c)).
over(node(c), a).
%= ends above(ground, fresh): its table has finitely many calls and answers
%= ends above(fresh, fresh)
%= ends above(any, any)
%= ends linked(ground, fresh)
%= ends linked(fresh, fresh)
%= ends onward(ground, any)

% Finitely many calls with endless answers, and the other way round. Endless tables are too slow to run here.
:- table natural/1.
:- table deeper/1.
:- table steps/3.
:- table few_steps/3.
:- table route/3.
natural(z).
natural(s(N)) :- natural(N).
deeper(X) :- deeper(f(X)).
steps(A, A, 0).
steps(A, C, N) :- steps(A, B, M), over(B, C), N is M + 1.
few_steps(A, A, 0).
few_steps(A, C, N) :- few_steps(A, B, M), M < 5, over(B, C), N is M + 1.
route(A, A, []).
route(A, C, [B|Bs]) :- over(A, B), route(B, C, Bs).
over(a, b).
over(b, a).
%= unknown natural(fresh)
%= unknown deeper(ground)
%= unknown steps(ground, fresh, fresh)
%= ends few_steps(ground, fresh, fresh)
%= unknown route(ground, fresh, fresh)

% Every cycle must pass the table, and a cut does not stop a table from being filled.
:- table seen/1.
:- table all/1.
seen(X) :- unseen(X).
unseen(X) :- seen(X).
unseen(X) :- over(X, Y), unseen(Y).
over(a, a).
one(X) :- all(X), !.
all(z).
all(s(N)) :- all(N).
%= unknown seen(ground)
%= unknown one(fresh)

% Each answer of a left recursion reads more of the list, or fails to.
:- table sum/3.
:- table padded/3.
sum(V, S0, S) :- sum(A, S0, [+|S1]), term(B, S1, S), V is A + B.
sum(V, S0, S) :- term(V, S0, S).
term(1, [one|S], S).
term(V, [open|S0], S) :- sum(V, S0, [close|S]).
tree(T, S0, S) :- padded(T, S0, S).
padded(x, [x|S], S).
padded(pad(T), S0, S) :- padded(T, S0, S).
%= ends sum(fresh, ground, fresh)
%= unknown tree(fresh, ground, fresh)

:- table sum/3.
sum(plus(A, B), S0, S) :- sum(A, S0, S1), S1 = [+|S2], term(B, S2, S).
sum(T, S0, S) :- term(T, S0, S).
term(one, [one|S], S).
term(T, [open|S0], S) :- sum(T, S0, S1), S1 = [close|S].
%= ends sum(fresh, ground, fresh)
%= ends sum(fresh, list(any), fresh)

walk(_, _).
walk(Here, Seen) :- link(Here, Next), \+ memberchk(Next, Seen), walk(Next, [Next|Seen]).
own(Here, Seen) :- ( has(Here, Seen) -> true ; link(Here, Next), own(Next, [Here|Seen]) ).
cut(Here, Seen) :- has(Here, Seen), !.
cut(Here, Seen) :- link(Here, Next), cut(Next, [Here|Seen]).
given(Links, Here, Seen) :- has(Here-Next, Links), \+ has(Next, Seen), given(Links, Next, [Next|Seen]).
forgets(Here, Seen) :- link(Here, Next), \+ memberchk(Next, Seen), forgets(Next, [Next]).
other(Here, Seen) :- link(Here, Next), \+ memberchk(Next, Seen), other(Next, [x|Seen]).
endless(N, Seen) :- M is N + 1, \+ memberchk(M, Seen), endless(M, [M|Seen]).
growing(X, Seen) :- \+ memberchk(f(X), Seen), growing(f(X), [f(X)|Seen]).
blind(Here, Seen) :- link(Here, Next), \+ first(Next, Seen), blind(Next, [Next|Seen]).
has(X, [X|_]).
has(X, [_|Xs]) :- has(X, Xs).
first(X, [Y|_]) :- !, X = Y.
first(X, [_|Xs]) :- first(X, Xs).
link(a, b).
link(b, a).
link(b, c).
%= ends walk(ground, ground): the number of nodes that are not yet in argument 2 falls
%= ends own(ground, ground)
%= ends cut(ground, ground)
%= ends given(ground, ground, ground)
%= loops forgets(ground, ground): forgets(a, [])
%= loops other(ground, ground): other(a, [])
%= loops endless(integer, ground): endless(0, [])
%= unknown growing(ground, ground)
%= loops blind(ground, ground): blind(a, [])

% A list of nodes that are still to visit, and a list that is handed from one branch to the next.
queue([], _).
queue([X|Xs], Seen) :-
    ( memberchk(X, Seen) -> queue(Xs, Seen) ; findall(Y, link(X, Y), Ys), join(Xs, Ys, Zs), queue(Zs, [X|Seen]) ).
visit(X, Seen0, Seen) :-
    ( memberchk(X, Seen0) -> Seen = Seen0 ; findall(Y, link(X, Y), Ys), visit_all(Ys, [X|Seen0], Seen) ).
visit_all([], Seen, Seen).
visit_all([X|Xs], Seen0, Seen) :- visit(X, Seen0, Seen1), visit_all(Xs, Seen1, Seen).
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
link(a, b).
link(b, a).
%= ends queue(ground, ground)
%= ends visit(ground, ground, fresh)

% States that are put together from finitely many parts.
solve(State, Seen) :- move(State, Next), \+ memberchk(Next, Seen), solve(Next, [Next|Seen]).
move(at(A, B), at(C, B)) :- across(A, C).
move(at(A, A), at(C, C)) :- across(A, C).
across(left, right).
across(right, left).
start :- solve(at(left, left), []).
%= ends solve(ground, ground)
%= ends start
