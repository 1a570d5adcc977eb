% The first mode always fails at vacant/1. It is a mode all the same, and must not gain answers.

%! code(+Parts, -Code).
%! code(-Parts, +Code).
code(Parts, Code) :-
    atomic_list_concat(Parts, '-', Name),
    vacant(Name),
    listed(Name, Code).

%! vacant(@Slot).
vacant(Slot) :- var(Slot).

listed('north-east', 45).
%= exit 0 1
%= count(code([north, east], _), 0).
