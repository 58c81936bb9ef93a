% Times bench/1 under GNU Prolog, which has no aggregate_all/3 of its own.
aggregate_all(count, Goal, Count) :-
    g_assign(total, 0),
    ( call(Goal), g_inc(total), fail ; g_read(total, Count) ).
aggregate_all(sum(Value), Goal, Sum) :-
    g_assign(total, 0),
    (   call(Goal), g_read(total, Old), New is Old + Value, g_assign(total, New), fail
    ;   g_read(total, Sum)
    ).

measure :-
    cpu_time(Start),
    bench(Result),
    cpu_time(End),
    Seconds is (End - Start) / 1000,
    format("seconds=~6f result=~d~n", [Seconds, Result]).

:- initialization(measure).
