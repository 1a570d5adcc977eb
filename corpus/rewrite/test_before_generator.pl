% A test written ahead of its generator stays there, since it prunes the search.
% The comparison takes its input from the head of under/2, so by the B-ground rule a block
% there is enough and no wrapper is made. Limit is complete at every call and needs no test.

%! cheap_menu(+Courses:list(list(integer)), +Limit:integer, -Prices:list(integer)) is nondet.
cheap_menu(Courses, Limit, Prices) :-
    all_under(Prices, Limit),
    one_of_each(Courses, Prices).

%! all_under(+Prices:list(integer), +Limit:integer) is semidet.
all_under([], _).
all_under([Price|Prices], Limit) :-
    under(Price, Limit),
    all_under(Prices, Limit).

%! under(+Price:integer, +Limit:integer) is semidet.
under(Price, Limit) :- Price < Limit.

%! one_of_each(+Courses:list(list(integer)), -Prices:list(integer)) is nondet.
one_of_each([], []).
one_of_each([Course|Courses], [Price|Prices]) :-
    one_of(Course, Price),
    one_of_each(Courses, Prices).

%! one_of(+Course:list(integer), -Price:integer) is nondet.
one_of([Price|_], Price).
one_of([_|Course], Price) :- one_of(Course, Price).

%= proved
%= answers(Prices, cheap_menu([[4,12], [15,8,9]], 10, Prices), [[4,8], [4,9]]).
%= blocks([all_under(-,?)]).
%= blocks([under(-,?)]).
%= no_block(one_of_each/2).
%= keeps under(Price, Limit) :- Price < Limit.
