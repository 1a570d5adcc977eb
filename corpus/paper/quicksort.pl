% Quicksort in both directions, after Figure 3 of Smaus, Hill and King.
% Forwards it is simply typed. Backwards it is only robustly typed, since glue/3 has
% [Pivot|Back] as an output. No call of ordered/2 is early, so its block is redundant.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! ordered(+Numbers:list(number), -Sorted:list(number)) is det.
%! ordered(-Numbers:list(number), +Sorted:list(number)) is nondet.
:- block ordered(-,-).
ordered([], []).
ordered([Pivot|Numbers], Sorted) :-
    glue(Front, [Pivot|Back], Sorted),
    divide(Numbers, Pivot, Low, High),
    ordered(Low, Front),
    ordered(High, Back).

%! glue(+Front:list(number), +Back:list(number), -Whole:list(number)) is det.
%! glue(-Front:list(number), -Back:list(number), +Whole:list(number)) is multi.
:- block glue(-,?,-).
glue([], Back, Back).
glue([Item|Front], Back, [Item|Whole]) :-
    glue(Front, Back, Whole).

%! divide(+Numbers:list(number), +Pivot:number, -Low:list(number), -High:list(number)).
%! divide(-Numbers:list(number), +Pivot:number, +Low:list(number), +High:list(number)).
:- block divide(?,-,?,?), divide(-,?,-,?), divide(-,?,?,-).
divide([], _, [], []).
divide([N|Ns], Pivot, [N|Low], High) :-
    at_most(N, Pivot),
    divide(Ns, Pivot, Low, High).
divide([N|Ns], Pivot, Low, [N|High]) :-
    above(N, Pivot),
    divide(Ns, Pivot, Low, High).

%! at_most(+A:number, +B:number) is semidet.
:- block at_most(?,-), at_most(-,?).
at_most(A, B) :- A =< B.

%! above(+A:number, +B:number) is semidet.
:- block above(?,-), above(-,?).
above(A, B) :- A > B.

%= args check
%= unchanged
%= code redundant-block
%= proved
%= answers(Sorted, ordered([2,3,1], Sorted), [[1,2,3]]).
%= count(ordered(_, [1,2,3]), 6).
%= count(ordered(_, [3,1]), 0).
