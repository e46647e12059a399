predicate fzn_table_bool(array[int] of var bool: x, array[int, int] of bool: rows) =
  if length(x) > 0 then leeway_table(x, array1d(rows)) endif;
