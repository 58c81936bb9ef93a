d(x, num(1)).
d(num(_), num(0)).
d(add(U, V), add(DU, DV)) :- d(U, DU), d(V, DV).
d(sub(U, V), sub(DU, DV)) :- d(U, DU), d(V, DV).
d(mul(U, V), add(mul(DU, V), mul(U, DV))) :- d(U, DU), d(V, DV).
d(div(U, V), div(sub(mul(DU, V), mul(U, DV)), mul(V, V))) :- d(U, DU), d(V, DV).
d(log(U), div(DU, U)) :- d(U, DU).
d(exp(U), mul(exp(U), DU)) :- d(U, DU).
round :-
    between(1, 20000, _),
    d(div(mul(add(x, num(1)), exp(x)), log(sub(mul(x, x), num(2)))), A),
    d(A, B), d(B, _).
bench(N) :- aggregate_all(count, round, N).
