% The directive would fill the table before the last road is loaded.

%! route(+From:atom, -To) is nondet.
route(From, To) :- road(From, To).
route(From, To) :- road(From, Via), route(Via, To).

road(a, b).
road(b, a).
road(x, y).
:- route(x, _).
road(x, z).
%= args rewrite --cure table
%= exit 0 1
%= unchanged
%= answers(To, route(x, To), [y, z]).
