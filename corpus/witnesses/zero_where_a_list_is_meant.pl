% The loop needs a number in the place of a list, and no type says that one may stand there.

%! hunks(+Diff, -Hunks) is det.
hunks(diff(_, Lines), Hunks) :- runs(Lines, Hunks).

runs([], []) :- !.
runs(Lines, [Run|Runs]) :-
    run(Lines, Run, Rest),
    runs(Rest, Runs).

run([Line|Rest], [Line], Rest) :- !.
run(Rest, [], Rest).

%= args check
%= code endless-search
%= lacks error[
