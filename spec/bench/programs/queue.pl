enqueue(queue(N, Front, [X|Back]), X, queue(s(N), Front, Back)).
dequeue(queue(s(N), [X|Front], Back), X, queue(N, Front, Back)).
offer(Node, Limit, Queue0, Queue) :-
    ( Node =< Limit -> enqueue(Queue0, Node, Queue) ; Queue = Queue0 ).
visit(Queue0, Limit, Previous, Last) :-
    (   dequeue(Queue0, Node, Queue1)
    ->  Node =:= Previous + 1,
        Left is 2 * Node, offer(Left, Limit, Queue1, Queue2),
        Right is Left + 1, offer(Right, Limit, Queue2, Queue3),
        visit(Queue3, Limit, Node, Last)
    ;   Last = Previous
    ).
walk(Limit, Last) :- enqueue(queue(z, Open, Open), 1, Queue), visit(Queue, Limit, 0, Last).
round(Last) :- between(1, 120, _), walk(20000, Last).
bench(N) :- aggregate_all(sum(Last), round(Last), N).
