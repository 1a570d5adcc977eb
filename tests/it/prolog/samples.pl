:- module(samples, [sample/2, has_type/2, example/1, always_throws/1, in_fresh_state/1]).

/** <module> The terms and calls on which the table of built-ins is checked. */

:- meta_predicate in_fresh_state(0).

sample(any, Term) :- member(Term, [a, _, 1, f(b), [a], [a|_]]).
sample(nonvar, Term) :- member(Term, [a, 2, f(_, b), [a]]).
sample(ground, Term) :- member(Term, [a, 2, f(b), [a]]).
sample(atomic, Term) :- member(Term, [a, 2, ab, '12', 12, 1.5, "a b", '']).
sample(atom, Term) :- member(Term, [a, ab, '12', '']).
sample(string, Term) :- member(Term, ["a", "ab", "12", ""]).
sample(number, Term) :- member(Term, [2, 1.5, -1, 1.0e308]).
sample(integer, Term) :- member(Term, [1, -1, 0, 3]).
sample(nonneg, Term) :- member(Term, [0, 1, 2]).
sample(positive_integer, Term) :- member(Term, [1, 2]).
sample(float, 1.5).
sample(text, Term) :- member(Term, [a, "a b", 12, '(', `12`, [a, b], []]).
sample(list, List) :- sample(list(any), List).
sample(list(Type), List) :-
    findall(Item, limit(3, sample(Type, Item)), [A, B, C]),
    member(List, [[], [A], [B, A], [A, C, A, B]]).
sample(pair(KeyType, ValueType), Key-Value) :-
    limit(2, sample(ValueType, Value)),
    limit(2, sample(KeyType, Key)).

has_type(any, _).
has_type(nonvar, Term) :- nonvar(Term).
has_type(ground, Term) :- ground(Term).
has_type(atomic, Term) :- atomic(Term).
has_type(atom, Term) :- atom(Term).
has_type(string, Term) :- string(Term).
has_type(number, Term) :- number(Term).
has_type(integer, Term) :- integer(Term).
has_type(nonneg, Term) :- is_of_type(nonneg, Term).
has_type(positive_integer, Term) :- is_of_type(positive_integer, Term).
has_type(float, Term) :- float(Term).
has_type(text, Term) :- once(( atomic(Term) ; is_of_type(text, Term) )).
has_type(list, Term) :- is_list(Term).
has_type(list(Type), Term) :- is_list(Term), maplist(has_type(Type), Term).
has_type(pair(KeyType, ValueType), Term) :-
    nonvar(Term),
    Term = Key-Value,
    has_type(KeyType, Key),
    has_type(ValueType, Value).

%   Calls that the samples alone do not reach. An argument in an output position is ignored.
example(Call) :-
    member(Call,
           [ is_of_type(integer, 1), must_be(integer, 1), between(1, inf, 3),
             char_type(a, alpha), char_type('7', digit(_)),
             code_type(0'a, alpha), code_type(0'7, digit(_)),
             sort(0, @>=, [1, 2], _), keysort([b-1, a-2], _),
             append([_, _], [a]), append([_, _], _), subset([b, a], [a, b])
           ]).
%   One call for each predicate with side effects, for the state of in_fresh_state/1.
example(Call) :-
    member(Call,
           [ nl, nl(sink), write(a), write(sink, a), print(a), print(sink, a),
             writeln(a), writeln(sink, a), writeq(a), writeq(sink, a),
             write_canonical(a), write_canonical(sink, a),
             portray_clause(a), portray_clause(sink, a),
             write_term(a, []), write_term(sink, a, []),
             put_char(a), put_char(sink, a), put_code(97), put_code(sink, 97),
             put_byte(97), put_byte(sink, 97), tab(1 + 1), tab(sink, 2),
             format("a"), format("~w", [a]), format(sink, "~w", [a]),
             flush_output, flush_output(sink), print_message(silent, a),
             read(_), read(source, _), read_term(_, []), read_term(source, _, []),
             get_char(_), get_char(source, _), peek_char(_), peek_char(source, _),
             get_code(_), get_code(source, _), peek_code(_), peek_code(source, _),
             get_byte(_), get_byte(source, _), peek_byte(_), peek_byte(source, _),
             read_line_to_string(source, _), read_line_to_codes(source, _),
             at_end_of_stream, at_end_of_stream(source),
             open('source.txt', read, _), open('source.txt', read, _, []),
             close(sink), close(sink, []), current_input(_), current_output(_),
             set_input(source), set_output(sink), stream_property(_, _),
             set_stream_position(source, '$stream_position'(0, 1, 0, 0)),
             see(source), seen, tell(sink), told,
             exists_file('source.txt'), exists_directory('.'),
             assert(noted(c)), asserta(noted(c)), assertz(noted(c)),
             retract(noted(_)), retractall(noted(_)), abolish(unheard_of/1),
             clause(noted(_), _), current_predicate(_), predicate_property(noted(_), _),
             recorda(key, a), recordz(key, a), recorded(_, _), recorded(_, _, _),
             nb_setval(key, a), nb_getval(key, _), b_setval(key, a), b_getval(key, _),
             flag(key, _, 1), setarg(1, f(a), b), nb_setarg(1, f(a), b), gensym(a, _),
             op(700, xfx, likes), current_op(_, _, _),
             set_prolog_flag(occurs_check, false), current_prolog_flag(_, _),
             char_conversion(a, a), current_char_conversion(_, _),
             get_time(_), statistics(inferences, _),
             random(_), random_between(1, 6, _), random_member(_, [1, 2]),
             random_permutation([1, 2], [2, 1])
           ]).
example(erase(Reference)) :-
    recordz(erased, a, Reference).
example(Call) :-
    always_throws(Call).

always_throws(throw(a)).
always_throws(instantiation_error(a)).
always_throws(type_error(integer, a)).
always_throws(domain_error(positive, 0)).
always_throws(existence_error(file, a)).
always_throws(permission_error(open, file, a)).

:- dynamic user:noted/1.

%   Run Goal with the current input and output on the files `source` and `sink`, two clauses
%   of noted/1 in the database, and a value under `key`.
in_fresh_state(Goal) :-
    retractall(user:noted(_)),
    forall(member(Item, [a, b]), assertz(user:noted(Item))),
    nb_setval(key, a),
    set_prolog_flag(stream_type_check, false),
    setup_call_cleanup(open('source.txt', write, Text), write(Text, 'a.\n'), close(Text)),
    setup_call_cleanup(redirect(Streams), once(Goal), restore(Streams)).

redirect([Source, Sink]) :-
    open('source.txt', read, Source, [alias(source)]),
    open('sink.txt', write, Sink, [alias(sink)]),
    set_input(Source),
    set_output(Sink).

restore(Streams) :-
    set_input(user_input),
    set_output(user_output),
    forall(( member(Stream, Streams), is_stream(Stream) ), close(Stream)).
