% With this flag the solver raises the two lower bounds in turn, and never stops.

:- use_module(library(clpfd)).
:- set_prolog_flag(clpfd_propagation, full).

%! each_above_the_other(-X, -Y) is semidet.
each_above_the_other(X, Y) :- X #> Y, Y #> X, X #> 0.
%= args check
%= unproved
