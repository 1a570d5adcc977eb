% A roundabout test for a list, after Figure 7 of Smaus, Hill and King.
% The recursive call is early and no level mapping shows it robust. The program ends
% because it is non-speculative: no call can fail.

:- if(current_prolog_flag(dialect, swi)).
:- use_module(library(dialect/sicstus/block)).
:- endif.

%! well_formed(+List:list) is det.
:- block well_formed(-).
well_formed([]).
well_formed([_|Tail]) :-
    well_formed(Twin),
    twin(Tail, Twin).

%! twin(+List:list, -Twin:list) is det.
:- block twin(-,?).
twin([], []).
twin([Item|Items], [Item|Twins]) :-
    twin(Items, Twins).

%= args check
%= unchanged
%= proved
%= count(well_formed([a,_,c]), 1).
