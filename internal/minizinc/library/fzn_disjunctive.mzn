predicate fzn_disjunctive(array[int] of var int: starts, array[int] of var int: durations) =
  forall(d in durations)(d >= 0) /\ leeway_cumulative(starts, durations, [1 | i in index_set(starts)], 1);
