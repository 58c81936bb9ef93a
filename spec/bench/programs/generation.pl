:- table same/2.
same(X, Y) :- edge(P, X), edge(P, Y).
same(X, Y) :- same(P, Q), edge(P, X), edge(Q, Y).
bench(N) :- aggregate_all(count, same(_, _), N).
