:- table path/2.
path(X, Y) :- edge(X, Y).
path(X, Y) :- path(X, Z), edge(Z, Y).
bench(N) :- aggregate_all(count, path(_, _), N).
