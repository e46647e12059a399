predicate fzn_alldifferent_except_0(array[int] of var int: x) = leeway_all_different(x, [0]);
