predicate fzn_regular(array[int] of var int: x, int: states, int: values, array[int, int] of int: next, int: start, set of int: finals) =
  leeway_regular(x, states, values, array1d(next), start, finals);
