% The caller binds the result to whatever it finds. `is/2` fails on `unknown`, where `plus/3` would raise an error.

%! next(+Age:integer, -Next:integer) is det.
%! next(-Age:integer, +Next:integer) is det.
next(Age, Next) :- Next is Age + 1.

%! one_year_older(+Age:integer, -Person) is nondet.
one_year_older(Age, Person) :- age(Person, Theirs), next(Age, Theirs).

age(ann, unknown).
age(bob, 2).
%= args rewrite --cure constraint
%= exit 1
%= answers(Person, one_year_older(1, Person), [bob]).
