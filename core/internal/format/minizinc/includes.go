package minizinc

import (
	"slices"
	"strings"
)

// isStandard reports whether a file is one of MiniZinc's own library, which adds no constraint until it is called.
func isStandard(file string) bool {
	const stems = `globals stdlib all_different all_different_except all_different_except_0 alldifferent alldifferent_except alldifferent_except_0
		all_disjoint all_equal alternative among arg_max arg_min arg_sort arg_val at_least at_most at_most1 atleast atmost atmost1 bin_packing
		bin_packing_capa bin_packing_load bounded_path circuit connected cost_mdd cost_regular count count_eq count_geq count_gt count_leq count_lt
		count_neq cumulative cumulatives dag decreasing diffn diffn_k diffn_nonstrict diffn_nonstrict_k disjoint disjunctive disjunctive_strict
		distribute element exactly geost global_cardinality global_cardinality_closed global_cardinality_low_up global_cardinality_low_up_closed
		increasing int_set_channel inverse inverse_in_range knapsack lex2 lex_chain_less lex_chain_lesseq lex_greater lex_greatereq lex_less lex_lesseq
		link_set_to_booleans maximum mdd member minimum network_flow nvalue partition path range reachable regular regular_nfa regular_regexp roots
		seq_precede_chain sliding_sum sort span steiner strict_lex2 strictly_decreasing strictly_increasing subcircuit subgraph sum_pred
		symmetric_all_different table tree value_precede value_precede_chain weighted_spanning_tree write writes writes_seq`
	stem, isModel := strings.CutSuffix(file, ".mzn")
	for _, ending := range []string{"_int", "_bool", "_set", "_float", "_opt", "_fn"} {
		stem = strings.TrimSuffix(stem, ending)
	}
	return isModel && slices.Contains(strings.Fields(stems), stem)
}
