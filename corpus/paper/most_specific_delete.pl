% Deletion that looks one cell ahead, after Figure 6 of Smaus, Hill and King.
% The head is not flat, so the program is not robustly typed. It is well typed, so
% nothing ever waits and it ends as it would without the block.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! take(-Item:any, +Row:list, -Rest:list) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other,Next|Row], [Other|Rest]) :-
    take(Item, [Next|Row], Rest).

%= args check
%= unchanged
%= proved
%= answers(Item-Rest, take(Item, [a,b,c], Rest), [a-[b,c], b-[a,c], c-[a,b]]).
