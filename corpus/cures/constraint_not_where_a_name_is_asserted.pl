% The solver's import would take the name label/1.

%! triple(+One:integer, -Three:integer) is det.
%! triple(-One:integer, +Three:integer) is semidet.
triple(One, Three) :- Three is One * 3.

set_up :- assertz(label(a)).
%= args rewrite --cure constraint
%= exit 1
%= unchanged
%= count(set_up, 1).
