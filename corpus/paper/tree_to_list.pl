% Between a tree and the list of its labels, after Figure 4 of Smaus, Hill and King.
% It is well fed in both modes and non-speculative forwards. Only glue/3 ever waits, so
% the safe-position rule drops the other block.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

% blockgen: type tree ---> nil ; branch(tree, any, tree).

%! in_order(+Tree:tree, -Labels:list) is det.
%! in_order(-Tree:tree, +Labels:list) is multi.
:- block in_order(-,-).
in_order(nil, []).
in_order(branch(Left, Label, Right), Labels) :-
    glue(Before, [Label|After], Labels),
    in_order(Left, Before),
    in_order(Right, After).

%! glue(+Front:list, +Back:list, -Whole:list) is det.
%! glue(-Front:list, -Back:list, +Whole:list) is multi.
:- block glue(-,?,-).
glue([], Back, Back).
glue([Item|Front], Back, [Item|Whole]) :-
    glue(Front, Back, Whole).

%= proved
%= answers(Labels, in_order(branch(nil, a, branch(nil, b, nil)), Labels), [[a,b]]).
%= count(in_order(_, [a,b,c]), 5).
%= blocks([glue(-,?,-)]).
%= no_block(in_order/2).
