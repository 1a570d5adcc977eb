% Permutation with both lists given, after section 7.3 of Smaus, Hill and King.
% The first clause of take/3 repeats an input variable. That is only a check for equality,
% because the types are ground and every call is in a safe position.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! arrange(+Items:list(atom), +Row:list(atom)) is nondet.
:- block arrange(-,-).
arrange([], []).
arrange([Item|Items], Row) :-
    take(Item, Row, Shorter),
    arrange(Items, Shorter).

%! take(+Item:atom, +Row:list(atom), -Rest:list(atom)) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other|Row], [Other|Rest]) :-
    take(Item, Row, Rest).

%= args check
%= unchanged
%= proved
%= count(arrange([a,b,c], [c,a,b]), 1).
%= count(arrange([a,b,c], [c,a,a]), 0).
