expression(Tree) --> term(First), terms(First, Tree).
terms(A, Tree) --> [plus], term(B), terms(add(A, B), Tree).
terms(A, Tree) --> [minus], term(B), terms(sub(A, B), Tree).
terms(Tree, Tree) --> [].
term(Tree) --> factor(First), factors(First, Tree).
factors(A, Tree) --> [times], factor(B), factors(mul(A, B), Tree).
factors(Tree, Tree) --> [].
factor(num(N)) --> [N], { integer(N) }.
factor(Tree) --> [open], expression(Tree), [close].
value(num(N), N).
value(add(A, B), N) :- value(A, X), value(B, Y), N is X + Y.
value(sub(A, B), N) :- value(A, X), value(B, Y), N is X - Y.
value(mul(A, B), N) :- value(A, X), value(B, Y), N is X * Y.
tokens(0, [0]).
tokens(K, [3, times, open, K, plus, 2, close, minus, 1, plus|Rest]) :-
    K > 0, J is K - 1, tokens(J, Rest).
round(Tokens, V) :- between(1, 600, _), expression(Tree, Tokens, []), value(Tree, V).
bench(N) :- tokens(500, Tokens), aggregate_all(sum(V), round(Tokens, V), N).
