predicate fzn_lex_lesseq_bool_reif(array[int] of var bool: x, array[int] of var bool: y, var bool: holds) =
  holds <-> leeway_in_order(x, y, false);
