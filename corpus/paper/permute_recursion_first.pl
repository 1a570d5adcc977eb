% Permutation with the recursive call first, after Figure 1 of Smaus, Hill and King.
% Backwards it loops in spite of its blocks: take/3 binds its third argument on a guess,
% and the waiting recursive call runs on that guess. The cure is to swap the two goals.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! arrange(+Items:list, -Row:list) is multi.
%! arrange(-Items:list, +Row:list) is multi.
:- block arrange(-,-).
arrange([], []).
arrange([Item|Items], Row) :-
    arrange(Items, Shorter),
    take(Item, Row, Shorter).

%! take(+Item:any, -Row:list, +Rest:list) is multi.
%! take(-Item:any, +Row:list, -Rest:list) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other|Row], [Other|Rest]) :-
    take(Item, Row, Rest).

%= proved
%= count(arrange([a,b,c], _), 6).
%= answers(Items, arrange(Items, [a,b]), [[a,b],[b,a]]).
%= blocks([take(?,-,-)]).
%= no_block(arrange/2).
