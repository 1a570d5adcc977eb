% Permutation with the recursive call last, after Figure 5 of Smaus, Hill and King.
% Forwards it makes no speculative binding; backwards it uses none, as nothing waits.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! arrange(+Items:list, -Row:list) is multi.
%! arrange(-Items:list, +Row:list) is multi.
:- block arrange(-,-).
arrange([], []).
arrange([Item|Items], Row) :-
    take(Item, Row, Shorter),
    arrange(Items, Shorter).

%! take(+Item:any, -Row:list, +Rest:list) is multi.
%! take(-Item:any, +Row:list, -Rest:list) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other|Row], [Other|Rest]) :-
    take(Item, Row, Rest).

%= args check
%= unchanged
%= proved
%= count(arrange([a,b,c], _), 6).
%= answers(Items, arrange(Items, [a,b]), [[a,b],[b,a]]).
