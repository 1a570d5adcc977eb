% No clause calls the hook. The engine does, and keeps its first answer.

%! held(+Count:integer, -Seat) is nondet.
%! held(-Count:integer, +Seat:integer) is nondet.
held(Count, Seat) :- between(1, Count, Seat), booked(Count, Seat).

booked(3, 3).
booked(3, 2).
booked(3, 1).

term_expansion(first_seat, first_seat(Seat)) :- held(3, Seat).

first_seat.
%= exit 0 1
%= answers(Seat, first_seat(Seat), [1]).
