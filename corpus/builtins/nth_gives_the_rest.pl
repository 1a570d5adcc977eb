% nth0/4 produces the rest of a list that comes from out of sight, so member/2 stays behind it.

:- dynamic choices/1.
choices([a, b, c]).

%! other(+Index, -Choice) is nondet.
other(Index, Choice) :-
    choices(Choices),
    nth0(Index, Choices, _, Rest),
    member(Choice, Rest).

%= unchanged
%= lacks error[
%= answers(Choice, other(1, Choice), [a, c]).
