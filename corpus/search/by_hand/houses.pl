% The best control found by hand for ../houses.pl.

houses([Baker, Cook, Miller, Smith, Cat]) :-
    Numbers = [1, 2, 3, 4],
    Baker = Red,
    Cook = Dog,
    Green = Tea,
    Milk = 2,
    Miller = 1,
    permutation(Numbers, [Baker, Cook, Miller, Smith]),
    Smith > Cook,
    permutation(Numbers, [Red, Green, Blue, _White]),
    Green =:= Red + 1,
    beside(Miller, Blue),
    permutation(Numbers, [Tea, Milk, Cider, _Water]),
    permutation(Numbers, [Dog, Cat, Fox, _Zebra]),
    Cat < Fox,
    beside(Cider, Fox).

beside(A, B) :- A =:= B + 1.
beside(A, B) :- A =:= B - 1.
%= args check
%= count(houses(_), 2).
