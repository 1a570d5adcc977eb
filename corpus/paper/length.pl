% A list of a given length, after Figure 9 of Smaus, Hill and King.
% The first clause of cells/3 repeats an input. Both positions have a constant type and
% the block waits for them, so the repetition is only a check for equality.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! of_length(-List:list, +Length:integer) is semidet.
:- block of_length(-,-).
of_length(List, Length) :-
    cells(List, 0, Length).

%! cells(-List:list, +Made:integer, +Length:integer) is semidet.
:- block cells(?,-,?), cells(-,?,-).
cells([], Length, Length).
cells([_|List], Made, Length) :-
    below(Made, Length),
    More is Made + 1,
    cells(List, More, Length).

%! below(+A:integer, +B:integer) is semidet.
:- block below(?,-), below(-,?).
below(A, B) :- A < B.

%= args check
%= unchanged
%= proved
%= answers(List, of_length(List, 3), [[_,_,_]]).
%= count(of_length(_, -1), 0).
