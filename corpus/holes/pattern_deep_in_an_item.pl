% The items of a plain `list` are taken on trust, however deep the pattern that takes one apart.

%! label(+Facts:list, -Label:atom) is nondet.
label(Facts, Label) :-
    member(named(Name)-_, Facts),
    titled(Name, Label),
    known(named(Name)).

%! titled(+Name:atom, -Label:atom) is det.
titled(Name, Label) :- atom_concat('Dr ', Name, Label).

known(named(who)).

%= unchanged
%= lacks error[
%= answers(Label, label([named(who)-1, named(no)-2], Label), ['Dr who']).
