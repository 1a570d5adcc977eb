% The negation is settled by seat 1, and never gets to divide by zero at seat 3.

%! held(+Count:integer, -Seat) is nondet.
%! held(-Count:integer, +Seat:integer) is nondet.
held(Count, Seat) :- between(1, Count, Seat), booked(Count, Seat).

booked(3, 3).
booked(3, 2).
booked(3, 1).

%! crowded(+Thousands:integer) is semidet.
crowded(Thousands) :- Count is Thousands // 1000, \+ forall(held(Count, Seat), 1 / (Count - Seat) > 5).
%= exit 0 1
%= count(crowded(3000), 1).
