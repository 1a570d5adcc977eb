% N queens with rows/2 moved to the end, after Figure 8 of Smaus, Hill and King.
% It loops: arrange/2 is not robust, and wakes when only the first row is known.
% The feeder must move up, and the test must stay ahead of the generator.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! board(+Size:integer, -Queens:list(integer)) is nondet.
:- block board(-,?).
board(Size, Queens) :-
    calm(Queens),
    arrange(Queens, Rows),
    rows(Size, Rows).

%! rows(+Size:integer, -Rows:list(integer)) is semidet.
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

%! arrange(-Items:list(integer), +Row:list(integer)) is multi.
:- block arrange(-,-).
arrange([], []).
arrange([Item|Items], Row) :-
    take(Item, Row, Shorter),
    arrange(Items, Shorter).

%! take(-Item:integer, +Row:list(integer), -Rest:list(integer)) is nondet.
:- block take(?,-,-).
take(Item, [Item|Rest], Rest).
take(Item, [Other|Row], [Other|Rest]) :-
    take(Item, Row, Rest).

%= proved
%= answers(Queens, board(4, Queens), [[2,4,1,3], [3,1,4,2]]).
%= inferences(board(8, _), 600000).
%= blocks([calm(-)]).
%= no_block(rows/2).
%= no_block(arrange/2).
%= no_block(take/3).
