% Two facts among thirty pairs rule out too little to pay for waiting.

%! chores(-Order:list(atom)) is nondet.
chores(Order) :-
    permutation([wash, dry, fold, shop, cook, eat], Order),
    feasible(Order).

feasible([]).
feasible([Chore|Later]) :-
    needs_none_of(Later, Chore),
    feasible(Later).

needs_none_of([], _).
needs_none_of([Other|Others], Chore) :-
    \+ needs(Chore, Other),
    needs_none_of(Others, Chore).

needs(dry, wash).
needs(eat, cook).
%= args rewrite --coroutine
%= unchanged
%= count(chores(_), 180).
%= inferences(chores(_), 30000).
