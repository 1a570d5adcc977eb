% A ground call of a table ends with its first answer, so `ready(0)` never gets to the fault.

%! ready(+Count:nonneg).
:- table ready/1.
ready(_).
ready(Count) :- Left > 0, Left is Count - 1.
%= args check
%= exit 1
%= lacks raises an instantiation error
