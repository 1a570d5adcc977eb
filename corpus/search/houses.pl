% A zebra puzzle for four houses: a permutation of the house numbers for each kind, then the clues.

%! houses(-Owners:list(integer)) is nondet.
houses([Baker, Cook, Miller, Smith, Cat]) :-
    Numbers = [1, 2, 3, 4],
    permutation(Numbers, [Baker, Cook, Miller, Smith]),
    permutation(Numbers, [Red, Green, Blue, _White]),
    permutation(Numbers, [Tea, Milk, Cider, _Water]),
    permutation(Numbers, [Dog, Cat, Fox, _Zebra]),
    Baker = Red,
    Cook = Dog,
    Green = Tea,
    Milk = 2,
    Miller = 1,
    Green =:= Red + 1,
    beside(Miller, Blue),
    beside(Cider, Fox),
    Smith > Cook,
    Cat < Fox.

beside(A, B) :- A =:= B + 1.
beside(A, B) :- A =:= B - 1.
%= args rewrite --coroutine
%= count(houses(_), 2).
%= inferences(houses(_), 540).
