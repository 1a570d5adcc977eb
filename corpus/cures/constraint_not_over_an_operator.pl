% The solver's import would give `in` another priority, and the fact another shape.

:- module(places, [double/2, placed/1, op(200, xfy, in)]).

%! double(+Half:integer, -Whole:integer) is det.
%! double(-Half:integer, +Whole:integer) is semidet.
double(Half, Whole) :- Whole is 2 * Half.

count(cat in box - 1).

placed(What) :- count(What - _).
%= args rewrite --cure constraint
%= exit 1
%= unchanged
%= count(placed(_), 1).
