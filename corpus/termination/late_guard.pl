% Every goal has its input, yet the search never ends: the guard comes after the recursion.
% The order is changed because another one can be proved to end.

%! power_of_two(+Exponent:integer, -Power:integer) is semidet.
power_of_two(0, 1).
power_of_two(Exponent, Power) :-
    Lower is Exponent - 1,
    power_of_two(Lower, Half),
    Exponent > 0,
    Power is 2 * Half.

%= proved
%= answers(Power, power_of_two(5, Power), [32]).
%= count(power_of_two(-1, _), 0).
%= no_block(_).
