% The calls are few, but the longest way round a cycle is always longer still.

:- table longest(_, max).

%! longest(+Node:atom, -Length).
longest(_, 0).
longest(Node, Length) :- link(Node, Next), longest(Next, Rest), Length is Rest + 1.

link(a, b).
link(b, a).
%= args check
%= unproved
%= shows(loops, longest(a, _)).
