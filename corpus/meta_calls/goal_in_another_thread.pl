% thread_create/3 ends though its goal is still running.

%! start(-Thread) is det.
start(Thread) :- thread_create(serve, Thread, []).

serve :-
    thread_get_message(Message),
    (   Message == stop
    ->  true
    ;   serve
    ).

%= unchanged
%= proved
%= answers(End, (start(Thread), thread_send_message(Thread, stop), thread_join(Thread, End)), [true]).
