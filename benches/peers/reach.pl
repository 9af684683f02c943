% The rules of ../languages/reach.sos, tabled. Usage: swipl -O reach.pl POINTS
:- initialization(main, main).
:- table reach/3.

edge(M, N, N1) :- N1 is (N + 1) mod M.
edge(M, N, N1) :- N1 is (2 * N) mod M.

reach(_, N, N).
reach(M, N1, N3) :- reach(M, N1, N2), edge(M, N2, N3).

main([Text]) :-
    atom_number(Text, M),
    get_time(Start),
    \+ (reach(M, 0, N), N == M),
    get_time(End),
    Seconds is End - Start,
    format("steps 0 nodes ~d seconds ~f~n", [M, Seconds]).
