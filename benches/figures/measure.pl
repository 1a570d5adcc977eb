:- module(measure, [inferences/0, seconds/0, first_seconds/0, library_folder/0, cross_reference/0]).

/** <module> The parts of the benchmark that run on SWI-Prolog.

    swipl -q -g PREDICATE -t halt measure.pl -- ARGUMENTS
*/

%   Prints the inferences that the whole search for a goal takes, and a hash of its answers.
inferences :-
    loaded_goal(Goal, []),
    findall(Goal, user:Goal, Answers),      % Also loads the libraries that it needs.
    msort(Answers, Sorted),
    variant_sha1(Sorted, Hash),
    statistics(inferences, Start),
    forall(user:Goal, true),
    statistics(inferences, End),
    Used is End - Start,
    format("~d ~w~n", [Used, Hash]).

%   Prints the CPU time of a goal on a list of some length: the least of five batches of calls.
seconds :-
    goal_on_a_list(Goal),
    must_succeed(Goal),
    aggregate_all(min(Seconds), ( between(1, 5, _), batch(Goal, 1, Seconds) ), Least),
    format("~e~n", [Least]).

%   The same for one call in a new process, which also pays for growing the stacks.
first_seconds :-
    goal_on_a_list(Goal),
    statistics(cputime, Start),
    must_succeed(Goal),
    statistics(cputime, End),
    Seconds is End - Start,
    format("~e~n", [Seconds]).

goal_on_a_list(user:call(Name, List, _)) :-
    loaded_goal(Name, [LengthText]),
    atom_number(LengthText, Length),
    numlist(1, Length, List).

must_succeed(Goal) :-
    ( \+ \+ Goal -> true ; throw(failed(Goal)) ).

batch(Goal, Calls, Seconds) :-
    statistics(cputime, Start),
    forall(between(1, Calls, _), Goal),
    statistics(cputime, End),
    (   End - Start >= 0.05
    ->  Seconds is (End - Start) / Calls
    ;   More is Calls * 2,
        batch(Goal, More, Seconds)
    ).

loaded_goal(Goal, Rest) :-
    current_prolog_flag(argv, [File, Text|Rest]),
    load_files(user:File, []),
    term_to_atom(Goal, Text).

library_folder :-
    absolute_file_name(swi(library), Folder, [file_type(directory)]),
    write(Folder).

%   Prints the number of files.
cross_reference :-
    current_prolog_flag(argv, [Folder]),
    findall(File, directory_member(Folder, File, [recursive(true), extensions([pl])]), Files),
    forall(member(File, Files), ignore(catch(xref_source(File, [silent(true)]), _, true))),
    length(Files, Count),
    write(Count).
