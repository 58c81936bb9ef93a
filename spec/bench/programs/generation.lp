#program rules.
same(X, Y) :- edge(P, X), edge(P, Y).
same(X, Y) :- same(P, Q), edge(P, X), edge(Q, Y).
