% SWI-Prolog's import would take the name block/1, so the delay is written as a clause.

%! next(+From:integer, +To:integer) is semidet.
%! next(+From:integer, -To:integer) is semidet.
next(From, To) :- To > 0, succ(From, To).

set_up :- assertz(block(a)).
%= count(set_up, 1).
%= answers(To, next(1, To), [2]).
