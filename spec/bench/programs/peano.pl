add(z, Y, Y).
add(s(X), Y, s(Z)) :- add(X, Y, Z).
multiply(z, _, z).
multiply(s(X), Y, Z) :- multiply(X, Y, W), add(Y, W, Z).
factorial(z, s(z)).
factorial(s(X), F) :- factorial(X, G), multiply(s(X), G, F).
value(z, N, N).
value(s(X), N0, N) :- N1 is N0 + 1, value(X, N1, N).
round(V) :- between(1, 300, _), factorial(s(s(s(s(s(s(s(s(z)))))))), F), value(F, 0, V).
bench(N) :- aggregate_all(sum(V), round(V), N).
