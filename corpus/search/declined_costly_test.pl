% The costly test needs only the first generator, but a cheap one lets almost nothing reach it.

%! near(+Limit:integer, -Prime:integer) is nondet.
near(Limit, Prime) :-
    between(2, Limit, Prime),
    between(1, 3, Step),
    Prime + Step > Limit,
    prime(Prime).

prime(N) :-
    Last is N - 1,
    \+ ( between(2, Last, Divisor), N mod Divisor =:= 0 ).
%= args rewrite --coroutine
%= unchanged
%= count(near(600, _), 2).
%= inferences(near(600, _), 7000).
