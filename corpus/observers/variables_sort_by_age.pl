% `setof/3` sorts on the fresh variables first, and so leaves the seats as they came.

%! held(+Count:integer, -Seat) is nondet.
%! held(-Count:integer, +Seat:integer) is nondet.
held(Count, Seat) :- between(1, Count, Seat), booked(Count, Seat).

booked(3, 3).
booked(3, 2).
booked(3, 1).

seats(Seats) :- setof(_-Seat, held(3, Seat), Pairs), pairs_values(Pairs, Seats).
%= exit 0 1
%= first(Seat, held(3, Seat), 1).
