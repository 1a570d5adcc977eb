% N queens from the solution to the size, the second mode of Figure 8 of Smaus, Hill and King.
% It is not nicely moded, as Fewer has two producers in rows/2, and the figure's blocks
% wait for a size that never comes.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! board(-Size:integer, +Queens:list(integer)) is semidet.
:- block board(-,?).
board(Size, Queens) :-
    rows(Size, Rows),
    calm(Queens),
    arrange(Queens, Rows).

%! rows(-Size:integer, +Rows:list(integer)) is semidet.
:- block rows(-,?).
rows(0, []).
rows(Size, [Size|Rows]) :-
    0 < Size,
    Fewer is Size - 1,
    rows(Fewer, Rows).

%! calm(+Queens:list(integer)) is semidet.
:- block calm(-).
calm([]).
calm([Queen|Queens]) :-
    spares(Queens, 1, Queen),
    calm(Queens).

%! spares(+Others:list(integer), +Distance:integer, +Queen:integer) is semidet.
:- block spares(-,?,?), spares(?,-,?), spares(?,?,-).
spares([], _, _).
spares([Other|Others], Distance, Queen) :-
    off_diagonal(Queen, Other, Distance),
    Further is Distance + 1,
    spares(Others, Further, Queen).

%! off_diagonal(+Queen:integer, +Other:integer, +Distance:integer) is semidet.
:- block off_diagonal(-,?,?), off_diagonal(?,-,?).
off_diagonal(Queen, Other, Distance) :-
    Distance =\= Queen - Other,
    Distance =\= Other - Queen.

%! arrange(+Items:list(integer), -Row:list(integer)) is multi.
:- block arrange(-,-).
arrange([], []).
arrange([Item|Items], Row) :-
    take(Item, Row, Shorter),
    arrange(Items, Shorter).

%! take(+Item:integer, -Row:list(integer), +Rest:list(integer)) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other|Row], [Other|Rest]) :-
    take(Item, Row, Rest).

%= args check
%= exit 1
%= unchanged
%= code waits-forever
%= says board/2
