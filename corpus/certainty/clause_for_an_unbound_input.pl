% Whether `Path` is bound is not known. What stands behind var/1 serves the callers that give `Place` instead.

%! target(+Query:list, -Place) is nondet.
target(Query, Place) :-
    member(into(Path), Query),
    path_place(Path, Place).
target(Query, Place) :-
    member(from(Path), Query),
    (   var(Path)
    ->  name_place(Path, Place)
    ;   Place = place(Path)
    ).

path_place(Path, Place) :-
    var(Path),
    !,
    name_place(Name, Place),
    atom_concat(/, Name, Path).
path_place(Path, Place) :-
    atom_concat(/, Name, Path),
    name_place(Name, Place).

name_place(Name, place(Text)) :- atom_string(Name, Text).

%= args check
%= lacks error[
%= answers(Place, target([into('/a')], Place), [place("a")]).
