% Negation is spelt out, because gplc compiles that but interprets the goal of \+.
in(X, [X|_]).
in(X, [_|T]) :- in(X, T).
step(From, To) :- From mod 5 < 4, To is From + 1.
step(From, To) :- From mod 5 > 0, To is From - 1.
step(From, To) :- From < 20, To is From + 5.
step(From, To) :- From > 4, To is From - 5.
walk(Goal, Goal, _).
walk(From, Goal, Seen) :-
    From \= Goal, step(From, To), ( in(To, Seen) -> fail ; true ), walk(To, Goal, [To|Seen]).
round :- between(1, 5, _), walk(0, 24, [0]).
bench(N) :- aggregate_all(count, round, N).
