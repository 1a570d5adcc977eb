% In another order, the first answer would leave a choice point behind.

%! label(+Half:integer, -Label) is nondet.
%! label(-Half:integer, +Label) is nondet.
label(Half, Label) :- Whole is Half * 2, named(Whole, Label), half(Half).

named(2, a).
named(4, b).
half(1).
half(2).

report(Label, Done) :- label(1, Label), deterministic(Done).
%= exit 0 1
%= answers(Done, report(_, Done), [true]).
