% Tests that divide, by numbers known to be positive, after a generator written with two guards.

%! chain(+Limit:integer, -Chain:list(integer)) is nondet.
chain(Limit, [A, B, C]) :-
    range(1, Limit, A),
    between(1, Limit, B),
    between(1, Limit, C),
    A > 10,
    A mod B =:= 0,
    B mod C =:= 0.

range(Low, High, Low) :- Low =< High.
range(Low, High, X) :- Low < High, Next is Low + 1, range(Next, High, X).
%= args rewrite --coroutine
%= count(chain(40, _), 361).
%= inferences(chain(40, _), 15000).
