% The rules of ../languages/infer.sos. Usage: swipl -O infer.pl LEAVES directed|overlapping|untabled
:- initialization(main, main).
:- set_prolog_flag(stack_limit, 8_000_000_000).
:- set_prolog_flag(table_space, 8_000_000_000).
:- dynamic overlapping/0.

type(_, int(_), int).
type(G, var(X), T) :- memberchk(X-T0, G), unify_with_occurs_check(T, T0).
type(G, add(A, B), int) :- type(G, A, int), type(G, B, int).
type(G, lam(X, E), arrow(T1, T2)) :- type([X-T1|G], E, T2).
type(G, app(A, B), T2) :- type(G, A, arrow(T1, T2)), type(G, B, T1).
type(G, E, arrow(int, int)) :- overlapping, type(G, E, int).

% A balanced sum whose leaves are (λf. λx. f (f x)) (λy. y + I) I.
program(I, 1, app(app(Twice, lam(y, add(var(y), int(I)))), int(I))) :- !,
    Twice = lam(f, lam(x, app(var(f), app(var(f), var(x))))).
program(I, N, add(A, B)) :-
    Half is N // 2, Rest is N - Half, J is I + Half,
    program(I, Half, A), program(J, Rest, B).

main([Text, Rules]) :-
    atom_number(Text, N),
    (Rules == overlapping -> assertz(overlapping) ; true),
    (Rules == untabled -> true ; table(type/3)),
    program(0, N, E),
    get_time(Start),
    once(type([], E, int)),
    get_time(End),
    Seconds is End - Start,
    Nodes is 15 * N - 1,
    format("steps 0 nodes ~d seconds ~f~n", [Nodes, Seconds]).
