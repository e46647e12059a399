% Leeway has no set variables, so MiniZinc turns each into Booleans.
include "nosets.mzn";

% The constraints that Leeway takes whole. The other files put MiniZinc's globals in these terms.
predicate leeway_all_different(array[int] of var int: x, array[int] of int: exceptions);
predicate leeway_table(array[int] of var int: x, array[int] of int: rows);
predicate leeway_cumulative(array[int] of var int: starts, array[int] of var int: durations, array[int] of var int: demands, var int: capacity);
predicate leeway_circuit(array[int] of var int: successors, int: first);
predicate leeway_inverse(array[int] of var int: from, array[int] of var int: to, int: from_first, int: to_first);
predicate leeway_regular(array[int] of var int: x, int: states, int: values, array[int] of int: next, int: start, set of int: finals);
predicate leeway_lex(array[int] of var int: x, array[int] of var int: y, int: strict);
predicate leeway_lex_reif(array[int] of var int: x, array[int] of var int: y, int: strict, var bool: holds);
predicate leeway_if(array[int] of var bool: conditions, array[int] of var int: values, var int: chosen);
predicate leeway_if_bool(array[int] of var bool: conditions, array[int] of var bool: values, var bool: chosen);

% Of two lists that agree as far as both go, the shorter comes first.
predicate leeway_in_order(array[int] of var int: x, array[int] of var int: y, bool: strict) =
  let { int: n = min(length(x), length(y)); array[int] of var int: a = array1d(x); array[int] of var int: b = array1d(y) } in
  leeway_lex([a[i] | i in 1..n], [b[i] | i in 1..n], bool2int(length(x) > length(y) \/ (strict /\ length(x) = length(y))));
