% A test compares all the answers, in their order.

%! held(+Count:integer, -Seat) is nondet.
%! held(-Count:integer, +Seat:integer) is nondet.
held(Count, Seat) :- between(1, Count, Seat), booked(Count, Seat).

booked(3, 3).
booked(3, 2).
booked(3, 1).

:- use_module(library(plunit)).
:- begin_tests(seats).
test(all_seats, all(Seat == [1, 2, 3])) :- held(3, Seat).
:- end_tests(seats).
%= exit 0 1
%= first(Seat, held(3, Seat), 1).
