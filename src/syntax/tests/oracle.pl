% Prints each term that SWI-Prolog reads from some files, in the form that oracle.rs gives blockgen's terms.
% The files are not loaded: only the directives that change reading are obeyed.

:- use_module(library(prolog_xref), [xref_public_list/3]).
:- use_module(library(quasi_quotations), []).
:- initialization(main, main).

main(Files) :-
    set_stream(user_output, encoding(utf8)),
    set_stream(user_output, buffer(full)),
    set_prolog_flag(encoding, utf8),
    forall(member(File, Files), ( read_file(File, File, print_term), put_char('\x1D\') )).

read_file(File, Module, Action) :-
    setup_call_cleanup(open(File, read, In), read_terms(In, File, Module, Action), close(In)).

read_terms(In, File, Module, Action) :-
    repeat,
    read_term(In, Term, [module(Module), syntax_errors(quiet), term_position(Start), quasi_quotations(Quotations)]),
    (   Term == end_of_file
    ->  !
    ;   maplist(bind_quotation, Quotations),
        \+ \+ call(Action, Start, Term),
        subsumes_term((:- _), Term),
        Term = (:- Goal),
        ignore(catch(obey(Goal, In, File, Module), _, true)),
        fail
    ).

bind_quotation(quasi_quotation(Syntax, _, _, '$quasi_quotation'(Syntax))).

obey((First, Second), In, File, Module) :-
    ignore(obey(First, In, File, Module)),
    obey(Second, In, File, Module).
obey(op(Priority, Type, Names), _, _, Module) :-
    strip_module(Names, _, Plain),
    op(Priority, Type, Module:Plain).
obey(module(_, Exports), _, _, Module) :-
    declare(Exports, Module).
obey(encoding(Encoding), In, _, _) :-
    set_stream(In, encoding(Encoding)).
obey(set_prolog_flag(Flag, Value), _, _, Module) :-
    memberchk(Flag, [double_quotes, back_quotes, character_escapes, var_prefix, rational_syntax]),
    set_prolog_flag(Module:Flag, Value).
obey(include(Spec), _, File, Module) :-
    absolute_file_name(Spec, Path, [relative_to(File), file_type(prolog), access(read)]),
    read_file(Path, Module, [_, _]>>true).
obey(Load, _, File, Module) :-
    Load =.. [Name, Specs|_],
    memberchk(Name, [use_module, ensure_loaded, reexport]),
    flatten([Specs], List),
    forall(( member(Spec, List), xref_public_list(Spec, File, [exports(Exports), silent(true)]) ),
           declare(Exports, Module)).

declare(Exports, Module) :-
    forall(member(op(Priority, Type, Names), Exports), obey(op(Priority, Type, Names), _, _, Module)).

print_term(Start, Term) :-
    stream_position_data(line_count, Start, Line),
    write(Line),
    print_part(Term, 0, _),
    put_char('\x1E\').

print_part(Term, Count0, Count) :-
    (   var(Term)
    ->  (   get_attr(Term, number, Number)
        ->  Count = Count0
        ;   Number = Count0,
            put_attr(Term, number, Number),
            Count is Count0 + 1
        ),
        format(' variable:~d', [Number])
    ;   compound(Term)
    ->  arguments(Term, Name, Arguments),
        length(Arguments, Arity),
        format(' ~w/~d', [Name, Arity]),
        foldl(print_part, Arguments, Count0, Count)
    ;   Count = Count0,
        print_constant(Term)
    ).

arguments(Dict, '$dict', [Tag|Arguments]) :-
    is_dict(Dict),
    !,
    dict_pairs(Dict, Tag, Pairs),
    pairs_keys_values(Pairs, Keys, Values),
    append(Keys, Values, Arguments).
arguments(Term, Name, Arguments) :-
    compound_name_arguments(Term, Name, Arguments).

print_constant([]) :- !, write(' nil').
print_constant(Atom) :- atom(Atom), !, format(' atom:~w', [Atom]).
print_constant(String) :- string(String), !, format(' string:~w', [String]).
print_constant(Number) :- rational(Number), !, format(' number:~w', [Number]).
print_constant(Float) :- float_class(Float, nan), !, write(' float:NaN').
print_constant(Float) :- float_class(Float, infinite), !, ( Float > 0 -> write(' float:inf') ; write(' float:-inf') ).
print_constant(Float) :- format(' float:~16e', [Float]).
