% Two goals that wait for one variable, after the example in section 2.5 of Smaus, Hill and King.
% They wake in no promised order, and both finish before the last goal starts.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! agreed(-Value:integer) is semidet.
agreed(Value) :-
    first_check(Value),
    second_check(Value),
    offer(Value),
    finished.

%! first_check(+Value:integer) is semidet.
:- block first_check(-).
first_check(1).

%! second_check(+Value:integer) is semidet.
:- block second_check(-).
second_check(Value) :- accepted(Value).

%! accepted(+Value:integer) is semidet.
accepted(1).

%! offer(-Value:integer) is det.
offer(1).

finished.

%= args check
%= unchanged
%= proved
%= answers(Value, agreed(Value), [1]).
