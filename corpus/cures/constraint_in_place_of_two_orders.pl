% An order for each mode would serve both, and the second would still loop.

:- use_module(library(clpfd)).

%! count(+Items:list, -N:integer) is det.
%! count(-Items:list, +N:integer) is det.
count([], 0).
count([_|Items], N) :- count(Items, M), N #= M + 1.
%= args rewrite --cure all
%= count(count(_, 2), 1).
%= answers(N, count([a, b], N), [2]).
%= proved
