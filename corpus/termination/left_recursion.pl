% A left-recursive clause loops after its last answer. With the step first, the term shrinks.

% blockgen: type doll ---> solid ; shell(doll).

%! inside(+Outer:doll, -Inner:doll) is nondet.
inside(Outer, Inner) :-
    opens_to(Outer, Inner).
inside(Outer, Inner) :-
    inside(Middle, Inner),
    opens_to(Outer, Middle).

opens_to(shell(Inner), Inner).

%= proved
%= answers(Inner, inside(shell(shell(solid)), Inner), [shell(solid), solid]).
%= no_block(_).
