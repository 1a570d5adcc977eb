% The name is put together, and its goal must leave no choice point. A first clause that waits would leave one.

%! same(+From, -To).
%! same(-From, +To).
same(z, z).
same(s(From), s(To)) :- same(From, To).

%! source(+To, -From).
source(To, From) :- atom_string(Name, "same"), $(call(Name, From, To)).
%= args rewrite --keep-blocks --dialect when
%= answers(From, source(z, From), [z]).
