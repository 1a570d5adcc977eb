% The module reads a clause that it gets from `user`, under a name that the library has too.

:- use_module(reader).

%! last(+Items:list(integer), -Last:integer).
last([Item], Item).
last([_|Items], Last) :- Last > 0, last(Items, Last).
%= exit 1
%= unchanged
%= answers(Name, first_goal(Name), [>]).
%= file reader.pl
:- module(reader, [first_goal/1]).

first_goal(Name) :- clause(last([_, _], _), (Goal, _)), functor(Goal, Name, _).
