% SWI-Prolog refuses to table a variable that has an attribute.

%! linked(+From:atom, -To:atom) is nondet.
linked(From, To) :- link(From, To).
linked(From, To) :- link(From, Via), linked(Via, To).

link(a, b).
link(b, a).
link(x, y).

%! marked(-To) is nondet.
marked(To) :- put_attr(To, user, seen), linked(x, To).

attr_unify_hook(_, _).
%= args rewrite --cure table
%= exit 0 1
%= unchanged
%= answers(To, marked(To), [y]).
