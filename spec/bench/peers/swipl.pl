% Times bench/1, after prepare/0 if the program has one. Figures are printed as `name=value`.
:- use_module(library(aggregate)).

timed(Goal, Seconds) :-
    statistics(process_cputime, Start),
    once(Goal),
    statistics(process_cputime, End),
    Seconds is End - Start.

report(Seconds, Result) :- format("seconds=~6f result=~d~n", [Seconds, Result]).

measure :-
    ( current_predicate(prepare/0) -> prepare ; true ),
    timed(bench(Result), Seconds),
    report(Seconds, Result).

% Only the consulting is timed; the sum shows that every fact arrived.
measure_consult(File) :-
    timed(consult(File), Seconds),
    aggregate_all(sum(Id + Cell), item(Id, _, Cell), Result),
    report(Seconds, Result).
