join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
%= ends join(list(any), any, fresh): the length of argument 1 falls
%= ends join(fresh, fresh, list(any)): the length of argument 3 falls
%= loops join(fresh, ground, fresh): join(_, [a], _)
%= unknown join(fresh, fresh, fresh): at join(Xs, Ys, Zs), nothing can shrink: no argument is known to be complete here

pair(X, Y, X-Y).
%= ends pair(any, any, any): it does not call itself

ranked([], []).
ranked([P|Ns], Out) :- deal(Ns, P, Lo, Hi), ranked(Lo, Front), ranked(Hi, Back), join(Front, [P|Back], Out).
unranked([], []).
unranked([P|Ns], Out) :- join(Front, [P|Back], Out), unranked(Lo, Front), unranked(Hi, Back), deal(Ns, P, Lo, Hi).
keeps_pivot([]).
keeps_pivot([P|Ns]) :- deal([P|Ns], P, _, Hi), keeps_pivot(Hi).
deal([], _, [], []).
deal([N|Ns], P, [N|Lo], Hi) :- N < P, deal(Ns, P, Lo, Hi).
deal([N|Ns], P, Lo, [N|Hi]) :- N >= P, deal(Ns, P, Lo, Hi).
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
%= ends ranked(list(integer), fresh): the length of argument 1 falls
%= ends unranked(fresh, list(integer)): the length of argument 2 falls
%= loops keeps_pivot(list(integer)): keeps_pivot([1])

sorted([], []).
sorted([X], [X]).
sorted([X, Y|Zs], Out) :- halves([X, Y|Zs], As, Bs), sorted(As, Cs), sorted(Bs, Ds), merged(Cs, Ds, Out).
careless([]).
careless([X|Xs]) :- halves([X|Xs], As, Bs), careless(As), careless(Bs).
halves([], [], []).
halves([X|Xs], [X|Ys], Zs) :- halves(Xs, Zs, Ys).
merged([], Ys, Ys).
merged([X|Xs], [], [X|Xs]).
merged([X|Xs], [Y|Ys], [X|Zs]) :- X =< Y, merged(Xs, [Y|Ys], Zs).
merged([X|Xs], [Y|Ys], [Y|Zs]) :- X > Y, merged([X|Xs], Ys, Zs).
%= ends sorted(list(any), fresh): the length of argument 1 falls
%= ends merged(list(any), list(any), fresh): the length of argument 1 falls; or else the length of argument 2 falls
%= loops careless(ground): careless([a])

shuffled([], []).
shuffled(Xs, [X|Ys]) :- drawn(X, Xs, Rest), shuffled(Rest, Ys).
unshuffled([], []).
unshuffled(Xs, [X|Ys]) :- unshuffled(Rest, Ys), drawn(X, Xs, Rest).
drawn(X, [X|Xs], Xs).
drawn(X, [Y|Xs], [Y|Ys]) :- drawn(X, Xs, Ys).
%= ends shuffled(list(any), fresh)
%= ends unshuffled(fresh, list(any))
%= loops shuffled(fresh, ground): shuffled(_, [a])
%= loops unshuffled(ground, fresh): unshuffled([a], _)

labels(tip, []).
labels(fork(L, X, R), Xs) :- labels(L, Ls), labels(R, Rs), join(Ls, [X|Rs], Xs).
grown(tip, []).
grown(fork(L, X, R), Xs) :- join(Ls, [X|Rs], Xs), grown(L, Ls), grown(R, Rs).
queued([], []).
queued([tip|Ts], Xs) :- queued(Ts, Xs).
queued([fork(L, X, R)|Ts], [X|Xs]) :- join(Ts, [L, R], Later), queued(Later, Xs).
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
%= ends labels(tree(any), fresh): the size of argument 1 falls
%= ends grown(fresh, list(any))
%= ends queued(list(tree(any)), fresh)
%= loops queued(list(any), fresh): queued([_], _)

nodes(rose(_, Children), N) :- all_nodes(Children, M), N is M + 1.
all_nodes([], 0).
all_nodes([T|Ts], N) :- nodes(T, A), all_nodes(Ts, B), N is A + B.
%= ends nodes(rose(any), fresh)
%= loops all_nodes(list(any), fresh): all_nodes([_], _)

% The front of a difference list is complete once its end is.
walked(T) :- fringe(T, Xs, End), End = [], proper(Xs).
left_open(T) :- fringe(T, Xs, _), proper(Xs).
fringe(tip, Xs, Xs).
fringe(fork(L, X, R), Xs, Zs) :- fringe(L, Xs, [X|Ys]), fringe(R, Ys, Zs).
proper([]).
proper([_|Xs]) :- proper(Xs).
%= ends walked(tree(any))
%= loops left_open(ground): left_open(tip)

sum(S0, S) :- term(S0, S1), more(S1, S).
more(S, S).
more(S0, S) :- S0 = [+|S1], sum(S1, S).
term([n|S], S).
term(S0, S) :- S0 = [open|S1], sum(S1, S2), S2 = [close|S].
leftwards(S0, S) :- term(S0, S).
leftwards(S0, S) :- leftwards(S0, [+|S1]), term(S1, S).
many(S, S).
many(S0, S) :- sum(S0, S1), many(S1, S).
many_empty(S0, S) :- more(S0, S1), many_empty(S1, S).
%= ends sum(list(any), fresh)
%= ends many(list(any), fresh)
%= loops leftwards(ground, fresh): leftwards([n], _)
%= loops many_empty(ground, fresh): many_empty([], _)

tower(z, N, s(N)).
tower(s(M), z, R) :- tower(M, s(z), R).
tower(s(M), s(N), R) :- tower(s(M), N, K), tower(M, K, R).
%= ends tower(ground, ground, fresh): the size of argument 1 falls; or else the size of argument 2 falls
%= loops tower(ground, fresh, ground): tower(s(z), _, z)

even([]).
even([_|Xs]) :- odd(Xs).
odd([_|Xs]) :- even(Xs).
%= ends even(list(any)): in even/1, the length of argument 1 falls

% No linear function falls here.
swaps([], [Y|Ys]) :- swaps([Y|Ys], Ys).
swaps([_|Xs], Ys) :- swaps(Ys, Xs).
trades([X|Xs], Ys) :- trades(Xs, [X|Ys]).
trades(Xs, [Y|Ys]) :- trades([Y|Xs], Ys).
%= ends swaps(list(any), list(any))
%= loops trades(ground, ground): trades([a], [])

columns([[]|_], []).
columns(Rows, [Column|Columns]) :- Rows = [_|_], firsts(Rows, Column, Rests), columns(Rests, Columns).
no_rows(Rows) :- firsts(Rows, _, Rests), no_rows(Rests).
firsts([], [], []).
firsts([[X|Xs]|Rows], [X|Column], [Xs|Rests]) :- firsts(Rows, Column, Rests).
%= ends columns(list(list(ground)), fresh)
%= ends columns(list(list(any)), fresh)
%= loops no_rows(ground): no_rows([])

flat([], []).
flat([Xs|Xss], Zs) :- join(Xs, Ys, Zs), flat(Xss, Ys).
spread([], []).
spread([[]|Xss], Ys) :- spread(Xss, Ys).
spread([[X|Xs]|Xss], [X|Ys]) :- spread([Xs|Xss], Ys).
join([], Ys, Ys).
join([X|Xs], Ys, [X|Zs]) :- join(Xs, Ys, Zs).
%= ends flat(list(list(any)), fresh)
%= ends spread(list(list(any)), fresh)
%= loops flat(list(any), fresh): flat([_], _)

reaches(A, B) :- road(A, B).
reaches(A, C) :- road(A, B), reaches(B, C).
road(pier, mill).
road(mill, pier).
%= loops reaches(ground, fresh): reaches(pier, _)
%= unknown reaches(ground, fresh): at reaches(B, C), no argument is known to shrink: argument 1 comes from road/2

% Records of no declared type, with unbound fields.
coloured(Map) :- map(Map), regions(Map).
regions([]).
regions([region(Colour, Neighbours)|Rest]) :- colour(Colour), others(Neighbours), regions(Rest).
others([]).
others([Colour|Rest]) :- colour(Colour), others(Rest).
colour(red).
map([region(A, [B, C]), region(B, [A]), region(C, [A])]).
%= ends coloured(fresh)
%= loops regions(list(any)): regions([region(_, _)])
