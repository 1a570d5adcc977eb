% What SWI-Prolog has built in. A call of one of these counts as one inference.
% A name that starts with $ is hidden from programs. Goals of the caller are run through call/N.

% Control

otherwise.
repeat.
repeat :- repeat.
not(Goal) :- \+ call(Goal).
once(Goal) :- call(Goal), !.
ignore(Goal) :- ( call(Goal) -> true ; true ).
forall(Each, Test) :- \+ ( call(Each), \+ call(Test) ).
'\\='(X, Y) :- \+ X = Y.
'\\=@='(X, Y) :- \+ X =@= Y.

'$instantiation_error' :- throw(error(instantiation_error, _)).
'$expected'(Type, X) :- ( var(X) -> '$instantiation_error' ; throw(error(type_error(Type, X), _)) ).
'$integer'(X) :- ( integer(X) -> true ; '$expected'(integer, X) ).
'$integer_or_var'(X) :- ( var(X) -> true ; '$integer'(X) ).
'$natural_or_var'(X) :-
    (   var(X) -> true ; '$integer'(X), X >= 0 -> true ; throw(error(domain_error(not_less_than_zero, X), _)) ).

% It looks one item ahead, so the last one leaves no choice.
'$member'(X, [Item|Items]) :- '$member'(Items, Item, X).
'$member'(_, X, X).
'$member'([Item|Items], _, X) :- '$member'(Items, Item, X).

'$append'([], Back, Back).
'$append'([X|Front], Back, [X|Whole]) :- '$append'(Front, Back, Whole).

% Grammars

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    (   var(Body) -> '$instantiation_error'
    ;   '$starts_list'(List), '$starts_list'(Rest), '$grammar'(Body, From, To, Goal),
        From = List, To = Rest, call(Goal)
    ).
'$starts_list'(List) :- ( \+ List \= [] -> true ; \+ List \= [_|_] -> true ; '$expected'(list, List) ).
'$grammar'(Body, From, To, phrase(Body, From, To)) :- var(Body), !.
'$grammar'((A, B), From, To, (G, H)) :- !, '$grammar'(A, From, Mid, G), '$grammar'(B, Mid, To, H).
'$grammar'((A -> B), From, To, (G -> H)) :- !, '$grammar'(A, From, Mid, G), '$grammar'(B, Mid, To, H).
'$grammar'((A ; B), From, To, (G ; H)) :- !, '$grammar'(A, From, To, G), '$grammar'(B, From, To, H).
'$grammar'('|'(A, B), From, To, Goal) :- !, '$grammar'((A ; B), From, To, Goal).
'$grammar'(\+ A, From, To, (\+ G, From = To)) :- !, '$grammar'(A, From, _, G).
'$grammar'({Goal}, From, To, (Goal, From = To)) :- !.
'$grammar'(!, From, To, (!, From = To)) :- !.
'$grammar'(Module:A, From, To, Module:G) :- !, '$grammar'(A, From, To, G).
'$grammar'(Items, From, To, From = List) :- is_list(Items), !, '$append'(Items, To, List).
'$grammar'(Text, From, To, Goal) :- string(Text), !, '$text'(Text, codes, Codes), '$grammar'(Codes, From, To, Goal).
'$grammar'(Rule, From, To, call(Rule, From, To)).

% Lambdas

'>>'(Params, Body) :- '$lambda'(Params, Body, []).
'>>'(Params, Body, A) :- '$lambda'(Params, Body, [A]).
'>>'(Params, Body, A, B) :- '$lambda'(Params, Body, [A, B]).
'>>'(Params, Body, A, B, C) :- '$lambda'(Params, Body, [A, B, C]).
'>>'(Params, Body, A, B, C, D) :- '$lambda'(Params, Body, [A, B, C, D]).
'$lambda'(Params, Body, Args) :-
    (   nonvar(Params), Params = Free/List -> true ; Free = [], List = Params ),
    (   is_list(List) -> true ; '$unsupported' ),
    copy_term_nat(Free-List-Body, Free-Own-Goal),
    '$pass'(Own, Args, Extra),
    Call =.. [call, Goal|Extra],
    call(Call).
'$pass'([], Extra, Extra).
'$pass'([Param|Params], Args, Extra) :- ( Args = [Arg|More] -> Param = Arg, '$pass'(Params, More, Extra) ; '$unsupported' ).

% All solutions

findall(Template, Goal, List, Tail) :- findall(Template, Goal, Found), '$append'(Found, Tail, List).
setof(Template, Goal, Set) :- bagof(Template, Goal, Bag), sort(0, @<, Bag, Set).
bagof(Template, Quantified, Bag) :-
    '$quantified'(Quantified, Template, Local, Goal),
    term_variables(Local, Bound),
    term_variables(Bound-Goal, All),
    '$append'(Bound, Free, All),
    (   Free == [] -> findall(Template, Goal, Found), Found \== [], Bag = Found
    ;   findall(Free-Template, Goal, Pairs), sort(1, @=<, Pairs, Sorted),
        '$groups'(Sorted, Groups), '$member'(Free-Bag, Groups)
    ).
'$quantified'(Term, Local0, Local, Goal) :-
    (   var(Term) -> '$instantiation_error'
    ;   Term = Vars^Inner -> '$quantified'(Inner, Vars-Local0, Local, Goal)
    ;   Term = Module:Inner -> Goal = Module:Bare, '$quantified'(Inner, Local0, Local, Bare)
    ;   Local = Local0, Goal = Term
    ).
'$groups'([], []).
'$groups'([Key-Value|Pairs], [Key-[Value|Values]|Groups]) :- '$group'(Pairs, Key, Values, Rest), '$groups'(Rest, Groups).
'$group'([Other-Value|Pairs], Key, [Value|Values], Rest) :- Other == Key, !, '$group'(Pairs, Key, Values, Rest).
'$group'(Rest, _, [], Rest).

% The database

clause(Head, Body) :- '$clauses'(Head, Bare, Rules), '$member'(rule(Bare, Body, _), Rules).
retract(Clause) :-
    (   nonvar(Clause), Clause = (Head :- Body) -> true ; Head = Clause, Body = true ),
    '$clauses'(Head, Bare, Rules),
    '$member'(rule(Bare, Body, Serial), Rules),
    (   '$erase'(Head, Serial) -> true ; '$unsupported' ).
retractall(Head) :- '$dynamic'(Head), ( retract((Head :- _)), fail ; true ).

'$tabled'(Goal) :- '$fill_table'(Goal), '$table_answers'(Goal, Answers), '$member'(Goal, Answers).
'$fill_table'(Goal) :-
    (   '$open_table'(Goal)
    ->  ( '$tabled_clauses'(Goal), '$add_answer'(Goal), fail ; '$close_table', '$fill_table'(Goal) )
    ;   true
    ).

% Delays

freeze(X, Goal) :- ( var(X) -> '$suspend'([X], goal, call(Goal)) ; call(Goal) ).
when(Condition, Goal) :-
    '$awaited'(Condition, Variables),
    (   Variables == [] -> call(Goal) ; '$suspend'(Variables, goal, when(Condition, Goal)) ).
'$awaited'(Condition, _) :- var(Condition), !, '$instantiation_error'.
'$awaited'(nonvar(X), Variables) :- !, ( var(X) -> Variables = [X] ; Variables = [] ).
'$awaited'(ground(X), Variables) :- !, ( term_variables(X, [First|_]) -> Variables = [First] ; Variables = [] ).
'$awaited'((A, B), Variables) :- !, '$awaited'(A, As), '$awaited'(B, Bs), ( As == [] -> Variables = Bs ; Variables = As ).
'$awaited'((A ; B), Variables) :- !,
    '$awaited'(A, As), '$awaited'(B, Bs),
    (   As \== [], Bs \== [] -> '$append'(As, Bs, Variables) ; Variables = [] ).
'$awaited'(_, _) :- '$unsupported'.
dif(X, Y) :- ( '$unifier'(X, Y, Variables) -> Variables \== [], '$suspend'(Variables, constraint, dif(X, Y)) ; true ).

% Integers

between(Low, High, X) :-
    '$integer'(Low),
    (   ( High == inf ; High == infinite )
    ->  ( var(X) -> '$from'(Low, X) ; '$integer'(X), X >= Low )
    ;   '$integer'(High),
        ( var(X) -> Low =< High, '$up_to'(Low, High, X) ; '$integer'(X), X >= Low, X =< High )
    ).
'$from'(X, X).
'$from'(Low, X) :- Next is Low + 1, '$from'(Next, X).
'$up_to'(Low, High, X) :- ( Low =:= High -> X = Low ; ( X = Low ; Next is Low + 1, '$up_to'(Next, High, X) ) ).
succ(X, Y) :-
    '$natural_or_var'(X), '$natural_or_var'(Y),
    (   nonvar(X) -> Y is X + 1
    ;   nonvar(Y) -> Y > 0, X is Y - 1
    ;   '$instantiation_error'
    ).
plus(X, Y, Z) :-
    (   integer(X), integer(Y), ( var(Z) ; integer(Z) ) -> Z is X + Y
    ;   integer(X), integer(Z), var(Y) -> Y is Z - X
    ;   integer(Y), integer(Z), var(X) -> X is Z - Y
    ;   ( var(X), var(Y) ; var(X), var(Z) ; var(Y), var(Z) ) -> '$instantiation_error'
    ;   '$unsupported'
    ).

% Terms and lists

arg(N, Term, Arg) :-
    (   var(N), compound(Term) -> functor(Term, _, Arity), between(1, Arity, N) ; true ),
    '$arg'(N, Term, Arg).
length(List, Length) :-
    '$integer_or_var'(Length),
    '$skip_list'(Known, List, Tail),
    (   nonvar(Length), Length < 0 -> throw(error(domain_error(not_less_than_zero, Length), _))
    ;   Tail == [] -> Length = Known
    ;   nonvar(Tail) -> '$expected'(list, List)
    ;   Tail == Length -> '$unsupported'
    ;   var(Length) -> '$longer'(Tail, Known, Length)
    ;   Missing is Length - Known, Missing >= 0, functor(Cells, cells, Missing), Cells =.. [_|Tail]
    ).
'$longer'([], Length, Length).
'$longer'([_|Tail], Known, Length) :- Next is Known + 1, '$longer'(Tail, Next, Length).
memberchk(X, List) :-
    (   List = [Item|Items] -> ( X = Item -> true ; memberchk(X, Items) )
    ;   List \== [], '$expected'(list, List)
    ).
sort(List, Sorted) :- sort(0, @<, List, Sorted).
msort(List, Sorted) :- sort(0, @=<, List, Sorted).
keysort(Pairs, Sorted) :- '$pairs'(Pairs), sort(1, @=<, Pairs, Sorted).
'$pairs'(List) :-
    (   nonvar(List), List = [Pair|Pairs]
    ->  ( nonvar(Pair), Pair = _-_ -> '$pairs'(Pairs) ; '$expected'(pair, Pair) )
    ;   true
    ).

% Text

'$atomic'(X, Form, Y) :- ( compound(X) -> '$unsupported' ; X == [] -> '$unsupported' ; '$text'(X, Form, Y) ).
% A bound result may be any text that reads the same, which is not followed here.
'$converts'(X, Form, Y) :-
    '$atomic'(X, Form, Z),
    (   Y = Z -> true ; ground(Y), '$text'(Y, Form, Same), Same == Y -> fail ; '$unsupported' ).
'$either_way'(X, Back, Form, Y) :-
    (   nonvar(X) -> '$converts'(X, Form, Y)
    ;   ( atom(Y) ; number(Y) ), ( Form == codes ; Form == chars ) -> '$unsupported'
    ;   '$text'(Y, Back, X)
    ).
atom_codes(X, Y) :- '$either_way'(X, atom, codes, Y).
atom_chars(X, Y) :- '$either_way'(X, atom, chars, Y).
atom_string(X, Y) :- '$either_way'(X, atom, string, Y).
string_codes(X, Y) :- '$either_way'(X, string, codes, Y).
string_chars(X, Y) :- '$either_way'(X, string, chars, Y).
string_to_atom(X, Y) :- '$either_way'(X, string, atom, Y).
atom_length(X, Length) :- '$atomic'(X, length, Own), '$integer_or_var'(Length), '$natural_or_var'(Length), Length = Own.
string_length(X, Length) :- '$atomic'(X, length, Own), '$integer_or_var'(Length), Length = Own.
upcase_atom(X, Y) :- '$converts'(X, upper, Y).
downcase_atom(X, Y) :- '$converts'(X, lower, Y).
char_code(Char, Code) :-
    (   atom(Char), '$text'(Char, codes, [Own]) -> '$integer_or_var'(Code), Code = Own
    ;   var(Char), integer(Code) -> '$text'([Code], atom, Char)
    ;   var(Char), var(Code) -> '$instantiation_error'
    ;   '$unsupported'
    ).
number_codes(Number, Codes) :- '$numeral'(Number, codes, Codes).
number_chars(Number, Chars) :- '$numeral'(Number, chars, Chars).
'$numeral'(Number, Form, List) :-
    (   nonvar(Number), \+ number(Number) -> '$unsupported'
    ;   number(Number), \+ ground(List) -> '$converts'(Number, Form, List)
    ;   atomic(List) -> '$unsupported'
    ;   '$text'(List, number, Own) -> Number = Own
    ;   throw(error(syntax_error(illegal_number), _))
    ).
atom_number(Atom, Number) :-
    (   ( atom(Atom) ; string(Atom) ) -> '$text'(Atom, number, Number)
    ;   var(Atom), number(Number) -> '$text'(Number, atom, Atom)
    ;   var(Atom), var(Number) -> '$instantiation_error'
    ;   '$unsupported'
    ).
number_string(Number, String) :-
    (   nonvar(Number), \+ number(Number) -> throw(error(type_error(number, Number), _))
    ;   string(String) -> '$text'(String, number, Number)
    ;   var(String), number(Number) -> '$text'(Number, string, String)
    ;   var(String), var(Number) -> '$instantiation_error'
    ;   '$unsupported'
    ).
atom_concat(Front, Back, Whole) :- '$concat'(Front, Back, Whole, atom).
string_concat(Front, Back, Whole) :- '$concat'(Front, Back, Whole, string).
'$concat'(Front, Back, Whole, Form) :-
    (   nonvar(Front), nonvar(Back) -> '$join'([Front, Back], Form, Own), '$reads_as'(Whole, Form, Own)
    ;   '$atomic'(Whole, length, Size),
        (   nonvar(Front) -> '$atomic'(Front, length, Cut)
        ;   nonvar(Back) -> '$atomic'(Back, length, After), Cut is Size - After
        ;   true
        ),
        between(0, Size, Cut),
        '$sub_text'(Whole, 0, Cut, _, Front, Form),
        '$sub_text'(Whole, Cut, _, 0, Back, Form)
    ).
'$reads_as'(X, Form, Text) :- ( var(X) -> X = Text ; '$atomic'(X, Form, Text) ).
sub_atom(Text, Before, Length, After, Sub) :- '$sub_text'(Text, Before, Length, After, Sub, atom).
sub_string(Text, Before, Length, After, Sub) :- '$sub_text'(Text, Before, Length, After, Sub, string).
'$sub_text'(Text, Before, Length, After, Sub, Form) :-
    '$atomic'(Text, codes, Codes),
    length(Codes, Size),
    (   '$member'(N, [Before, Length, After]), nonvar(N), \+ ( integer(N), N >= 0 ) -> '$unsupported' ; true ),
    (   nonvar(Sub) -> '$atomic'(Sub, length, Length) ; true ),
    (   nonvar(Length), nonvar(After) -> Before is Size - Length - After ; true ),
    between(0, Size, Before),
    Left is Size - Before,
    (   nonvar(After) -> Length is Left - After ; true ),
    between(0, Left, Length),
    After is Left - Length,
    length(Skipped, Before), '$append'(Skipped, Rest, Codes),
    length(Taken, Length), '$append'(Taken, _, Rest),
    '$text'(Taken, Form, Own),
    '$reads_as'(Sub, Form, Own).
atomic_list_concat(Parts, Atom) :- '$join'(Parts, atom, Own), '$converts'(Own, atom, Atom).
atomic_list_concat(Parts, Separator, Atom) :-
    (   ground(Parts-Separator), is_list(Parts)
    ->  '$separated'(Parts, Separator, All), atomic_list_concat(All, Atom)
    ;   ground(Parts), \+ is_list(Parts) -> '$unsupported'
    ;   ( var(Atom) ; var(Separator) ) -> '$instantiation_error'
    ;   '$atomic'(Separator, codes, [Code|Codes])
    ->  '$atomic'(Atom, codes, All), '$split'(All, [Code|Codes], Own),
        ( Parts = Own -> true ; '$unsupported' )
    ;   '$unsupported'
    ).
'$separated'([], _, []).
'$separated'([Part|Parts], Separator, [Part|All]) :-
    (   Parts == [] -> All = [] ; All = [Separator|More], '$separated'(Parts, Separator, More) ).
'$split'(Codes, Separator, [Part|Parts]) :-
    (   '$append'(Front, Tail, Codes), '$append'(Separator, Rest, Tail)
    ->  '$text'(Front, atom, Part), '$split'(Rest, Separator, Parts)
    ;   '$text'(Codes, atom, Part), Parts = []
    ).

format(Format) :- '$format'(Format, []).
format(Format, Arguments) :- '$format'(Format, Arguments).
format(Sink, Format, Arguments) :-
    (   compound(Sink), Sink =.. [Form, Text], memberchk(Form, [atom, string, codes, chars])
    ->  '$format'(Format, Arguments, Form, Text)
    ;   '$unsupported'
    ).
