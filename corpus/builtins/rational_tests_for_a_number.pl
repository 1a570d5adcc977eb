% rational/3 fails on an atom, so no atom gets to the arithmetic.

%! title(+Name:atom, -Text) is det.
title(Name, Text) :- shown(Name, Text).

shown(Term, Text) :-
    rational(Term, _, _),
    !,
    rounded(Term, Text).
shown(Term, Term).

rounded(Number, Rounded) :- Rounded is round(Number).

%= args check
%= lacks error[
%= answers(Text, title(half, Text), [half]).
