insert(leaf, Key, node(leaf, Key, leaf)).
insert(node(Left, Middle, Right), Key, node(Left1, Middle, Right1)) :-
    (   Key < Middle
    ->  Right1 = Right, insert(Left, Key, Left1)
    ;   Left1 = Left, insert(Right, Key, Right1)
    ).
grow(N, Key, Tree, Grown) :-
    (   N =:= 0
    ->  Grown = Tree
    ;   M is N - 1, Next is Key * 48271 mod 2147483647,
        insert(Tree, Next, Tree1), grow(M, Next, Tree1, Grown)
    ).
path_length(leaf, _, Total, Total).
path_length(node(Left, _, Right), Depth, Total0, Total) :-
    Below is Depth + 1, Total1 is Total0 + Depth,
    path_length(Left, Below, Total1, Total2), path_length(Right, Below, Total2, Total).
round(Total) :- between(1, 12, Seed), grow(20000, Seed, leaf, Tree), path_length(Tree, 0, 0, Total).
bench(N) :- aggregate_all(sum(Total), round(Total), N).
