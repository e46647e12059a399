package core

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
)

const flatShop = `array [1..2] of int: d = [1,-1];
var 0..9: X_INTRODUCED_0_; var 0..9: X_INTRODUCED_1_;
var bool: p :: var_is_introduced :: is_defined_var; var bool: q :: var_is_introduced :: is_defined_var;
var 2..11: e :: var_is_introduced; var 3..12: f :: var_is_introduced; var 3..12: last :: output_var :: is_defined_var;
array [1..2] of var int: s :: output_array([0..1]) = [X_INTRODUCED_0_, X_INTRODUCED_1_];
constraint int_lin_le_reif(d, s, -2, p) :: defines_var(p);
constraint int_lin_le_reif(d, [s[2], s[1]], -3, q) :: defines_var(q);
constraint bool_clause([p, q], []);
constraint int_plus(s[1], 2, e);
constraint int_lin_eq(d, [f, s[2]], 3);
constraint int_max(e, f, last) :: defines_var(last);
solve :: seq_search([int_search(s, smallest, indomain_split, complete)]) minimize last;`

const flatGlobals = `var 1..3: a :: output_var; var {1,3}: b :: output_var; var 1..3: c; var bool: t :: output_var = true;
constraint leeway_all_different([a, b, c], []); constraint leeway_table([a, b], [1, 3, 2, 1]); constraint leeway_circuit([a, c, b], 1);
constraint leeway_regular([a], 1, 3, [1, 1, 0], 1, {1}); constraint leeway_inverse([1], [b], 1, 1); constraint leeway_lex_reif([b], [a], 1, t);
constraint leeway_cumulative([a, b], [1, 1], [1, 1], c); constraint leeway_if([t, true], [a, b], 2); solve satisfy;`

func TestFlatZincShowsItsSchedule(t *testing.T) {
	r := solvedWith(t, mustRead(t, flatShop), `{"goal": "optimal"}`)
	if *r.Objective != 5 || len(r.Tasks) != 2 || len(r.Solution) != 3 || !slices.Equal(r.Derived, []string{"last"}) ||
		r.Output != fmt.Sprintf("last = 5;\ns = array1d(0..1, [%d, %d]);\n", r.Solution["s[0]"], r.Solution["s[1]"]) {
		t.Errorf("got %+v", r)
	}
	if r := solvedWith(t, mustRead(t, flatGlobals), `{"goal": "count"}`); *r.Count != 1 || r.Output != "a = 2;\nb = 1;\nt = true;\n" {
		t.Errorf("got %+v", r)
	}
}

type flatValues struct{ x, y, z, a, b, c int }

func flatRelations() map[string]func(flatValues) bool {
	return map[string]func(flatValues) bool{
		"int_eq(x, y": func(v flatValues) bool { return v.x == v.y }, "int_ne(x, y": func(v flatValues) bool { return v.x != v.y },
		"int_le(x, 1": func(v flatValues) bool { return v.x <= 1 }, "int_lt(x, y": func(v flatValues) bool { return v.x < v.y },
		"int_lin_eq([2, -1, 1], [x, y, x], 1": func(v flatValues) bool { return 3*v.x-v.y == 1 },
		"int_lin_ne([2, 1], [x, 3], 1":        func(v flatValues) bool { return v.x != -1 },
		"int_lin_le([2, -3], [x, y], -1":      func(v flatValues) bool { return 2*v.x-3*v.y <= -1 },
		"bool_lin_eq([1, 2], [a, b], x":       func(v flatValues) bool { return v.a+2*v.b == v.x },
		"bool_lin_le([1, 2], [a, b], 1":       func(v flatValues) bool { return v.b == 0 },
		"bool_eq(a, b":                        func(v flatValues) bool { return v.a == v.b }, "bool_xor(a, b": func(v flatValues) bool { return v.a != v.b },
		"bool_le(a, b": func(v flatValues) bool { return v.a <= v.b }, "bool_lt(a, b": func(v flatValues) bool { return v.a < v.b },
		"bool_and(a, b": func(v flatValues) bool { return v.a+v.b == 2 }, "bool_or(a, b": func(v flatValues) bool { return v.a+v.b > 0 },
		"array_bool_and([a, true]": func(v flatValues) bool { return v.a == 1 }, "array_bool_or([]": func(flatValues) bool { return false },
		"array_bool_xor([a, b, true]": func(v flatValues) bool { return v.a == v.b }, "bool_clause([a], [b]": func(v flatValues) bool { return v.a >= v.b },
		"set_in(x, {-2, 1}": func(v flatValues) bool { return v.x == -2 || v.x == 1 }, "set_in(x, 1..0": func(flatValues) bool { return false },
		"leeway_lex([x, y, a], [y, z, b], 1": func(v flatValues) bool { return slices.Compare([]int{v.x, v.y, v.a}, []int{v.y, v.z, v.b}) < 0 },
	}
}

func flatFunctions() map[string]func(flatValues) bool {
	power := func(v flatValues) bool {
		raised := int(math.Pow(float64(v.x), math.Abs(float64(v.y))))
		return v.y >= 0 && raised == v.z || v.y < 0 && raised != 0 && 1/raised == v.z
	}
	return map[string]func(flatValues) bool{
		"int_plus(x, y, z)": func(v flatValues) bool { return v.x+v.y == v.z }, "int_times(x, y, z)": func(v flatValues) bool { return v.x*v.y == v.z },
		"int_div(x, y, z)": func(v flatValues) bool { return v.y != 0 && v.x/v.y == v.z }, "int_mod(x, y, z)": func(v flatValues) bool { return v.y != 0 && v.x%v.y == v.z },
		"int_min(x, y, z)": func(v flatValues) bool { return min(v.x, v.y) == v.z }, "int_max(x, z, z)": func(v flatValues) bool { return v.x <= v.z },
		"int_pow(x, y, z)": power, "int_abs(x, z)": func(v flatValues) bool { return max(v.x, -v.x) == v.z },
		"bool2int(a, z)": func(v flatValues) bool { return v.a == v.z }, "bool_not(a, c)": func(v flatValues) bool { return v.a != v.c },
		"array_int_maximum(z, [x, y, 0])":      func(v flatValues) bool { return max(v.x, v.y, 0) == v.z },
		"array_int_minimum(z, [x, y])":         func(v flatValues) bool { return min(v.x, v.y) == v.z },
		"array_int_element(x, [2, 7], z)":      func(v flatValues) bool { return v.x == 1 && v.z == 2 },
		"array_int_element(x, [], z)":          func(flatValues) bool { return false },
		"array_var_int_element(x, [y, x], z)":  func(v flatValues) bool { return v.x == 1 && v.z == v.y || v.x == 2 && v.z == 2 },
		"array_var_bool_element(x, [a, b], c)": func(v flatValues) bool { return v.x == 1 && v.c == v.a || v.x == 2 && v.c == v.b },
	}
}

// Each is counted with its result as the user's, and as one that is introduced, whose values then do not count.
func TestFlatZincBuiltinsAgreeWithBruteForce(t *testing.T) {
	calls := flatFunctions()
	for call, holds := range flatRelations() {
		calls[call+")"] = holds
		calls[strings.Replace(call, "(", "_reif(", 1)+", c)"] = func(v flatValues) bool { return holds(v) == (v.c == 1) }
		calls[strings.Replace(call, "(", "_imp(", 1)+", c)"] = func(v flatValues) bool { return holds(v) || v.c == 0 }
	}
	for call, holds := range calls {
		for _, mark := range []string{"output_var", "var_is_introduced"} {
			seen := map[flatValues]bool{}
			for n := range 5 * 5 * 5 * 8 {
				if v := (flatValues{n%5 - 2, n/5%5 - 2, n/25%5 - 2, n / 125 % 2, n / 250 % 2, n / 500}); holds(v) && v.c <= v.z+1 {
					if mark != "output_var" {
						v.z, v.c = 0, 0
					}
					seen[v] = true
				}
			}
			text := fmt.Sprintf(`var -2..2: x; var -2..2: y; var -2..2: z :: %[1]s; var bool: a; var bool: b; var bool: c :: %[1]s;
				constraint %s; constraint bool_lin_le([1, -1], [c, z], 1); solve satisfy;`, mark, call)
			p := mustRead(t, text)
			for _, version := range []*Problem{p, converted(t, p, "json")} {
				if got := solved(t, version.file.Problem, Options{Goal: "count"}).Count; *got != len(seen) {
					t.Errorf("%s, with %s, has %d solutions and not %d", call, mark, *got, len(seen))
				}
			}
		}
	}
}

func TestHelpersAreFoundAndNeverShown(t *testing.T) {
	p := mustRead(t, `var 1..9: x :: output_var; var 1..9: third :: var_is_introduced;
		constraint int_lin_eq([3, -2], [third, x], 0) :: mzn_constraint_name("thirds"); solve satisfy;`)
	r := solvedWith(t, p, `{}`)
	if len(r.Solution) != 1 || r.Status != Feasible || r.Bound != nil || !strings.Contains(r.Notes[0], "helper") {
		t.Errorf("got %+v", r)
	}
	if good, bad := reportOf(t, p, Solution{"x": 6}, `{}`), reportOf(t, p, Solution{"x": 5}, `{}`); !good.Valid || bad.Valid || bad.Violations[0].Message != "thirds does not hold" {
		t.Errorf("got %+v and %+v", good, bad)
	}
	if mended := repaired(t, p, Solution{"x": 3}, `[{"type": "forbid", "variable": "x", "values": [3, 9]}]`, Options{}); fmt.Sprint(mended.Solution, *mended.Distance) != "map[x:6] 1" {
		t.Errorf("got %+v", mended)
	}
}

func TestFlatZincFaultsHaveTheirLines(t *testing.T) {
	for text, want := range map[string]string{
		"var 1..2: x :: output_var;\nvar 0.0..1.5: heat;\nsolve satisfy;":         "line 2: heat is a float variable",
		"var set of 1..2: bag :: output_var;\nsolve satisfy;":                     "line 1: bag is a set variable",
		"var 1..2: x :: output_var;\nconstraint gecode_own(x);\nsolve satisfy;":   "line 2: gecode_own is no constraint",
		"var 1..2: x :: output_var;\nconstraint int_le(x, [x, 1]);solve satisfy;": "line 2: int_le has the wrong",
		"var 1..2: x :: output_var;\nconstraint int_le(x, 1);\nconstraint int_l":  "line 3: the text ends",
		"var 1..2: x :: output_var;\n":                                            "line 2: the text ends without a solve item",
	} {
		if _, err := Read([]byte(text), ""); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gives %v", text, err)
		}
	}
}
