% The caller passes an expression, which `is/2` evaluates and `plus/3` would not.

%! next(+Number:integer, -Next:integer) is det.
%! next(-Number:integer, +Next:integer) is det.
next(Number, Next) :- Next is Number + 1.

%! odd(+Rank:integer, -Odd) is det.
odd(Rank, Odd) :- next(Rank * 2, Odd).
%= args rewrite --cure constraint
%= exit 1
%= answers(Odd, odd(2, Odd), [5]).
