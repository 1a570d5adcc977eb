% Naive reverse in both directions. Backwards the recursive call must come last, so
% forwards add_last/3 runs early and needs a block.

%! reversed(+List:list, -Reversed:list) is det.
%! reversed(-List:list, +Reversed:list) is det.
reversed([], []).
reversed([Item|Items], Reversed) :-
    reversed(Items, Front),
    add_last(Front, Item, Reversed).

%! add_last(+Front:list, +Last:any, -List:list) is det.
%! add_last(-Front:list, -Last:any, +List:list) is semidet.
add_last([], Last, [Last]).
add_last([Item|Front], Last, [Item|List]) :-
    add_last(Front, Last, List).

%= proved
%= answers(Reversed, reversed([a,b,c], Reversed), [[c,b,a]]).
%= answers(List, reversed(List, [a,b,c]), [[c,b,a]]).
%= blocks([add_last(-,?,-)]).
%= no_block(reversed/2).
