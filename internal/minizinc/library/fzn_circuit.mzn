predicate fzn_circuit(array[int] of var int: x) =
  if length(x) > 0 then
    forall(i in index_set(x))(x[i] in index_set(x) /\ x[i] != i) /\ leeway_circuit(x, min(index_set(x)))
  endif;
