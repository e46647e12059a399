predicate fzn_inverse(array[int] of var int: f, array[int] of var int: g) =
  if length(f) != length(g) then
    false
  elseif length(f) > 0 then
    forall(v in f)(v in index_set(g)) /\ forall(v in g)(v in index_set(f)) /\ leeway_inverse(f, g, min(index_set(f)), min(index_set(g)))
  else
    true
  endif;
