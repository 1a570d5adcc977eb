% No rule of fee/2 takes a heavy parcel, which is an error. The test ahead of it fails first.

%! cheap(+Fee:integer, +Weight:integer) is semidet.
%! cheap(-Fee:integer, +Weight:integer) is semidet.
cheap(Fee, Weight) :- Fee < 3, fee(Weight, Fee).

fee(Weight, Fee), Weight < 1000 => Fee = 1.
%= exit 0 1
%= count(cheap(7, 5000), 0).
