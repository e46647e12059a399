package core

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core/internal/run/assignment"
)

// instance wraps constraints over x[0..3] in 0..3, and y in 0..3.
func instance(constraints string) string {
	return "<instance format='XCSP3' type='CSP'>\n<variables> <array id='x' size='[4]'> 0..3 </array> <var id='y'> 0..3 </var> </variables>\n<constraints>\n" +
		constraints + "\n</constraints></instance>"
}

func count(items []int, test func(int) bool) (n int) {
	for _, v := range items {
		if test(v) {
			n++
		}
	}
	return n
}

func occurs(x []int, v int) int { return count(x, func(w int) bool { return w == v }) }

func distinctValues(x []int) int { return len(slices.Compact(slices.Sorted(slices.Values(x)))) }

func all(n int, test func(i int) bool) bool {
	return count([]int{0, 1, 2, 3, 4, 5, 6, 7, 8}[:n], test) == n
}

func load(x []int, bin int, sizes ...int) (total int) {
	for i, size := range sizes {
		if x[i] == bin {
			total += size
		}
	}
	return total
}

func running(x []int, moment int, lengths, heights []int) (total int) {
	for i, length := range lengths {
		if x[i] <= moment && moment < x[i]+length {
			total += heights[i]
		}
	}
	return total
}

// tour is the length of the one cycle that x describes, or 0.
func tour(x []int) int {
	members, at := count([]int{0, 1, 2, 3}, func(i int) bool { return x[i] != i }), slices.IndexFunc([]int{0, 1, 2, 3}, func(i int) bool { return x[i] != i })
	seen := map[int]bool{}
	for ; at >= 0 && !seen[at]; at = x[at] {
		seen[at] = true
	}
	if distinctValues(x) < 4 || len(seen) != members {
		return 0
	}
	return members
}

type meaning func(x []int, y int) bool

// The meanings are written from the specification, and share nothing with the reader.
func genericForms() map[string]meaning {
	return map[string]meaning{
		"<intension> eq(y,add(x[0],mul(x[1],x[2]),neg(x[3]))) </intension>":                  func(x []int, y int) bool { return y == x[0]+x[1]*x[2]-x[3] },
		"<intension><function> le( dist(x[0],x[1]), sqr(sub(y,1)) ) </function></intension>": func(x []int, y int) bool { return max(x[0]-x[1], x[1]-x[0]) <= (y-1)*(y-1) },
		"<intension> xor(lt(x[0],x[1],x[2]),in(y,set(x[3],1)),notin(y,set(0,3))) </intension>": func(x []int, y int) bool {
			return (x[0] < x[1] && x[1] < x[2]) != (y == x[3] || y == 1) != (y == 1 || y == 2)
		},
		"<intension> iff(ne(x[0],x[1],x[2]),imp(gt(y,1),eq(mod(x[3],2),div(y,3)))) </intension>": func(x []int, y int) bool {
			return (distinctValues(x[:3]) == 3) == (y <= 1 || x[3]%2 == y/3)
		},
		"<intension> eq(if(ge(y,2),min(x[0],x[1]),pow(x[2],2)),1) </intension>":                         func(x []int, y int) bool { return y >= 2 && min(x[0], x[1]) == 1 || y < 2 && x[2] == 1 },
		"<extension><list> y </list><conflicts> 0 2..3 </conflicts></extension>":                        func(_ []int, y int) bool { return y == 1 },
		"<extension><list> x[0..1] y </list><supports> (0,*,1)(*,2,2) </supports></extension>":          func(x []int, y int) bool { return x[0] == 0 && y == 1 || x[1] == 2 && y == 2 },
		"<extension><list> y x[1] y </list><conflicts> (0,*,*) (1,1,1)(2,1,3) </conflicts></extension>": func(x []int, y int) bool { return y != 0 && (y != 1 || x[1] != 1) },
		"<extension><list> x[0] y </list><supports/></extension>":                                       func([]int, int) bool { return false },
	}
}

func repeatingForms() map[string]meaning {
	return map[string]meaning{
		"<instantiation><list> x[1..3] </list><values> 2x2 * </values></instantiation>": func(x []int, _ int) bool { return x[1] == 2 && x[2] == 2 },
		"<group><intension> lt(%0,add(%...)) </intension><args> y x[0..1] </args><args> x[2] x[3] 1 </args></group>": func(x []int, y int) bool {
			return y < x[0]+x[1] && x[2] < x[3]+1
		},
		"<block><slide><list> x[] </list><intension> ne(%0,%1) </intension></slide></block>": func(x []int, _ int) bool { return x[0] != x[1] && x[1] != x[2] && x[2] != x[3] },
		"<slide circular='true'><list offset='2'> x[] </list><intension> le(%0,add(%1,%2)) </intension></slide>": func(x []int, _ int) bool {
			return x[0] <= x[1]+x[2] && x[2] <= x[3]+x[0]
		},
		"<slide><list collect='2'> x[0..2] </list><list> x[3] y </list><intension> gt(add(%0,%1),%2) </intension></slide>": func(x []int, y int) bool {
			return x[0]+x[1] > x[3] && x[1]+x[2] > y
		},
		"<regular><list> x[] </list><transitions> (a,0,a)(a,1,a)(a,1,b)(b,2,c)(c,3,c) </transitions><start> a </start><final> c </final></regular>": func(x []int, _ int) bool {
			at := slices.Index(x, 2)
			return at > 0 && x[at-1] == 1 && slices.Max(x[:at]) == 1 && occurs(x[at:], 3) == 3-at
		},
		"<mdd><list> x[0] y </list><transitions> (r,0,m)(r,1,n)(m,2,t)(n,0,t)(n,3,t) </transitions></mdd>": func(x []int, y int) bool { return x[0] == 0 && y == 2 || x[0] == 1 && y%3 == 0 },
	}
}

func comparingForms() map[string]meaning {
	return map[string]meaning{
		"<allDifferent> x[0] add(x[1],1) y </allDifferent>":                     func(x []int, y int) bool { return distinctValues([]int{x[0], x[1] + 1, y}) == 3 },
		"<allDifferent><list> x[] </list><except> 0 1 </except></allDifferent>": func(x []int, _ int) bool { return occurs(x, 2) < 2 && occurs(x, 3) < 2 },
		"<allDifferent><list> x[0..1] </list><list> x[2..3] </list><except> (0,0) </except></allDifferent>": func(x []int, _ int) bool {
			return !slices.Equal(x[:2], x[2:]) || occurs(x, 0) == 4
		},
		"<allDifferent><matrix> (x[0],x[1])(x[2],x[3]) </matrix></allDifferent>":                     func(x []int, _ int) bool { return x[0] != x[1] && x[2] != x[3] && x[0] != x[2] && x[1] != x[3] },
		"<allEqual> x[1..2] y </allEqual>":                                                           func(x []int, y int) bool { return x[1] == y && x[2] == y },
		"<allEqual><list> x[] </list><except> 0 </except></allEqual>":                                func(x []int, _ int) bool { return distinctValues(append([]int{0}, x...)) <= 2 },
		"<ordered><list> x[0..2] </list><lengths> 1 y </lengths><operator> le </operator></ordered>": func(x []int, y int) bool { return x[0]+1 <= x[1] && x[1]+y <= x[2] },
		"<ordered case='strictlyDecreasing'> x[1..3] </ordered>":                                     func(x []int, _ int) bool { return x[1] > x[2] && x[2] > x[3] },
		"<lex><list> x[0..1] </list><list> x[2..3] </list><list> y x[0] </list><operator> gt </operator></lex>": func(x []int, y int) bool {
			return slices.Compare(x[:2], x[2:]) > 0 && slices.Compare(x[2:], []int{y, x[0]}) > 0
		},
		"<lex><matrix> (x[0],x[1])(x[2],x[3]) </matrix><operator> le </operator></lex>": func(x []int, _ int) bool {
			return slices.Compare(x[:2], x[2:]) <= 0 && slices.Compare([]int{x[0], x[2]}, []int{x[1], x[3]}) <= 0
		},
		"<precedence> x[] </precedence>": func(x []int, _ int) bool {
			return all(4, func(i int) bool { return x[i] == 0 || slices.Contains(x[:i], x[i]-1) })
		},
		"<precedence><list> x[] </list><values covered='true'> 3 1 </values></precedence>": func(x []int, _ int) bool { return slices.Contains(x[:max(slices.Index(x, 1), 0)], 3) },
	}
}

func countingForms() map[string]meaning {
	return map[string]meaning{
		"<sum><list> x[0..2] </list><coeffs> 2 -1 y </coeffs><condition> (in,2..4) </condition></sum>":   func(x []int, y int) bool { s := 2*x[0] - x[1] + y*x[2]; return 2 <= s && s <= 4 },
		"<sum><list> x[] </list><condition> (notin,{1,5,6}) </condition></sum>":                          func(x []int, _ int) bool { return !slices.Contains([]int{1, 5, 6}, x[0]+x[1]+x[2]+x[3]) },
		"<count><list> x[] </list><values> 0 y </values><condition> (eq,2) </condition></count>":         func(x []int, y int) bool { return count(x, func(v int) bool { return v == 0 || v == y }) == 2 },
		"<nValues><list> x[] </list><except> 0 </except><condition> (eq,y) </condition></nValues>":       func(x []int, y int) bool { return distinctValues(append([]int{0}, x...))-1 == y },
		"<nValues><list> mul(x[0],900) mul(x[1],900) y </list><condition> (lt,3) </condition></nValues>": func(x []int, y int) bool { return distinctValues([]int{900 * x[0], 900 * x[1], y}) < 3 },
		"<cardinality><list> x[] </list><values closed='true'> 0 1 3 </values><occurs> 1..2 y 1 </occurs></cardinality>": func(x []int, y int) bool {
			return occurs(x, 0) >= 1 && occurs(x, 0) <= 2 && occurs(x, 1) == y && occurs(x, 3) == 1 && occurs(x, 2) == 0
		},
		"<knapsack><list> x[0..1] </list><weights> 2 3 </weights><condition> (le,7) </condition><profits> 1 2 </profits><condition> (gt,y) </condition></knapsack>": func(x []int, y int) bool {
			return 2*x[0]+3*x[1] <= 7 && x[0]+2*x[1] > y
		},
		"<binPacking><list> x[] </list><sizes> 1 2 2 3 </sizes><condition> (ge,3) </condition></binPacking>": func(x []int, _ int) bool {
			return all(4, func(i int) bool { return load(x, x[i], 1, 2, 2, 3) >= 3 })
		},
		"<binPacking><list> x[] </list><sizes> 1 2 2 3 </sizes><limits> 3 4 y </limits></binPacking>": func(x []int, y int) bool {
			return all(4, func(bin int) bool { return load(x, bin, 1, 2, 2, 3) <= []int{3, 4, y, 0}[bin] })
		},
		"<binPacking><list> x[0..2] </list><sizes> 1 1 2 </sizes><loads> x[3] y </loads></binPacking>": func(x []int, y int) bool {
			return load(x, 0, 1, 1, 2) == x[3] && load(x, 1, 1, 1, 2) == y && x[3]+y == 4
		},
		"<flow><list> x[0..2] </list><balance> 3 0 -3 </balance><arcs> (0,1)(1,2)(0,2) </arcs><weights> 1 0 0 </weights><condition> (le,y) </condition></flow>": func(x []int, y int) bool {
			return x[0]+x[2] == 3 && x[0] == x[1] && x[0] <= y
		},
	}
}

func connectingForms() map[string]meaning {
	return map[string]meaning{
		"<minimum><list> x[] </list><condition> (eq,y) </condition></minimum>":                              func(x []int, y int) bool { return slices.Min(x) == y },
		"<maximum><list startIndex='1'> x[] </list><index rank='first'> y </index></maximum>":               func(x []int, y int) bool { return slices.Index(x, slices.Max(x)) == y-1 },
		"<minimumArg rank='first'><list> x[] </list><condition> (eq,y) </condition></minimumArg>":           func(x []int, y int) bool { return slices.Index(x, slices.Min(x)) == y },
		"<element><list startIndex='1'> x[0..2] </list><index> y </index><value> x[3] </value></element>":   func(x []int, y int) bool { return y > 0 && x[y-1] == x[3] },
		"<element><list> x[] </list><index rank='last'> y </index><value> 2 </value></element>":             func(x []int, y int) bool { return x[y] == 2 && occurs(x[y:], 2) == 1 },
		"<element><list> 3 0 2 2 </list><index> y </index><condition> (lt,x[0]) </condition></element>":     func(x []int, y int) bool { return []int{3, 0, 2, 2}[y] < x[0] },
		"<element><list> x[] </list><value> y </value></element>":                                           slices.Contains[[]int],
		"<element><matrix> (1,2)(3,0)(1,1) </matrix><index> x[0] x[1] </index><value> y </value></element>": func(x []int, y int) bool { return x[0] < 3 && x[1] < 2 && []int{1, 2, 3, 0, 1, 1}[2*x[0]+x[1]] == y },
		"<channel> x[] </channel>": func(x []int, _ int) bool { return all(4, func(i int) bool { return x[x[i]] == i }) },
		"<channel><list> x[0..1] </list><list startIndex='1'> x[2..3] y </list></channel>": func(x []int, y int) bool {
			return all(2, func(i int) bool { return []int{-1, x[2], x[3], y}[x[i]] == i })
		},
		"<channel><list> x[0..2] </list><value> y </value></channel>": func(x []int, y int) bool { return y < 3 && x[y] == 1 && occurs(x[:3], 1) == 1 },
		"<circuit> x[] </circuit>":                                    func(x []int, _ int) bool { return tour(x) > 0 },
		"<circuit><list> x[] </list><size> y </size></circuit>":       func(x []int, y int) bool { return tour(x) == y && y > 0 },
	}
}

func schedulingForms() map[string]meaning {
	apart := func(a, length, b, other int) bool { return a+length <= b || b+other <= a }
	return map[string]meaning{
		"<noOverlap><origins> x[0..1] </origins><lengths> 2 y </lengths></noOverlap>":                     func(x []int, y int) bool { return y == 0 || apart(x[0], 2, x[1], y) },
		"<noOverlap zeroIgnored='false'><origins> x[0..1] </origins><lengths> 2 y </lengths></noOverlap>": func(x []int, y int) bool { return apart(x[0], 2, x[1], y) },
		"<noOverlap><origins> (x[0],x[1])(x[2],x[3]) </origins><lengths> (2,3)(y,2) </lengths></noOverlap>": func(x []int, y int) bool {
			return y == 0 || apart(x[0], 2, x[2], y) || apart(x[1], 3, x[3], 2)
		},
		"<cumulative><origins> x[] </origins><lengths> 1 2 2 y </lengths><heights> 2 y 1 1 </heights><condition> (lt,4) </condition></cumulative>": func(x []int, y int) bool {
			return all(7, func(t int) bool { return running(x, t, []int{1, 2, 2, y}, []int{2, y, 1, 1}) < 4 })
		},
		"<cumulative><origins> x[0..1] </origins><lengths> 1 2 </lengths><ends> x[2..3] </ends><heights> 1x2 </heights><condition> (le,y) </condition></cumulative>": func(x []int, y int) bool {
			return x[2] == x[0]+1 && x[3] == x[1]+2 && all(5, func(t int) bool { return running(x, t, []int{1, 2}, []int{1, 1}) <= y })
		},
		"<cumulative><origins> x[0..2] </origins><lengths> 1 1 2 </lengths><heights> 1x3 </heights><condition> (ge,2) </condition></cumulative>": func(x []int, _ int) bool {
			return all(6, func(t int) bool { return running(x, t, []int{1, 1, 2}, []int{1, 1, 1}) != 1 })
		},
	}
}

func TestEachFormOfXCSP3MeansWhatTheSpecificationSays(t *testing.T) {
	for _, forms := range []map[string]meaning{genericForms(), repeatingForms(), comparingForms(), countingForms(), connectingForms(), schedulingForms()} {
		for constraint, holds := range forms {
			p, want := mustRead(t, instance(constraint)), 0
			for code := range 1 << 10 {
				values := make([]int, len(p.file.Variables))
				for i := range 5 {
					values[i] = code >> (2 * i) & 3
				}
				given, expected := slices.Clone(values[:5]), holds(slices.Clone(values[:4]), values[4])
				if got := p.file.Complete(values) && slices.Equal(values[:5], given); got != expected {
					t.Fatalf("%s with %v: got %v", constraint, given, got)
				} else if got {
					want++
				}
			}
			for _, version := range []*Problem{p, converted(t, p, "json"), converted(t, p, "xcsp3")} {
				if got := *solved(t, version.file.Problem, Options{Goal: "count"}).Count; got != want {
					t.Errorf("%s: counted %d, not %d", constraint, got, want)
				}
			}
		}
	}
}

func TestXCSP3Objectives(t *testing.T) {
	for objective, want := range map[string]int{
		"<maximize> sub(x[0],y) </maximize>":                                           3,
		"<minimize type='sum'><list> x[] </list><coeffs> 4 3 2 1 </coeffs></minimize>": 10,
		"<maximize type='product'> x[1..3] </maximize>":                                6,
		"<maximize type='minimum'> x[0..1] </maximize>":                                2,
		"<minimize type='maximum'> x[0..2] </minimize>":                                2,
		"<minimize type='nValues'> x[] y </minimize>":                                  4,
		"<maximize type='lex'> x[0..1] </maximize>":                                    14,
	} {
		text := strings.Replace(instance("<allDifferent> x[] </allDifferent>"), "</instance>", "<objectives>"+objective+"</objectives></instance>", 1)
		if got := *solved(t, mustRead(t, text).file.Problem, Options{Goal: "optimal"}).Objective; got != want {
			t.Errorf("%s: got %d, not %d", objective, got, want)
		}
	}
}

const declarations = `<instance format="XCSP3" type="CSP"><variables>
<array id="a" size="[2][2]"><domain for="a[0][]"> 1 3 </domain><domain for="a[1][0]"> 0..1000000 2000000 </domain></array>
<var id="c" type="symbolic"> red green </var> <var id="d" type="symbolic"> blue green </var> <var id="e" as="d"/>
</variables><constraints>
<sum><list> a[][] </list><condition> (ge,1000005) </condition></sum>
<extension><list> c d </list><supports> (green,green)(red,blue) </supports></extension> <intension> ne(c,e) </intension>
</constraints></instance>`

func TestXCSP3Declarations(t *testing.T) {
	// a[1][0] is 2000000 with any of four pairs, or 999999 or 1000000 with (3,3); there are three ways for the colours.
	if result := solved(t, mustRead(t, declarations).file.Problem, Options{Goal: "count"}); *result.Count != 18 || len(result.Solution) != 6 {
		t.Errorf("got %+v", result)
	}
}

const version2 = `<instance><presentation format="XCSP 2.1"/>
<domains><domain name="D">1..3</domain></domains>
<variables><variable name="A" domain="D"/><variable name="B" domain="D"/><variable name="C" domain="D"/></variables>
<relations><relation name="R" semantics="conflicts">1 2|2 1</relation></relations>
<predicates><predicate name="P"><parameters>int X int Y</parameters><expression><functional>le(X,Y)</functional></expression></predicate></predicates>
<constraints>%s</constraints></instance>`

func TestXCSP2(t *testing.T) {
	for reference, want := range map[string]int{
		`"R" scope="A B">`: 21, `"P" scope="A"><parameters>A 2</parameters>`: 18, `"global:allDifferent" scope="A B C">`: 6,
		`"global:weightedSum" scope="A B"><parameters>[{2 A} {-1 B}] <gt/> 2</parameters>`:        12,
		`"global:element" scope="A B C"><parameters>A [B 3] C</parameters>`:                       6,
		`"global:cumulative" scope="A B C"><parameters>[{A 1 <nil/> 1} {B 1 C 1}] 1</parameters>`: 4,
	} {
		p := mustRead(t, fmt.Sprintf(version2, `<constraint name="K" reference=`+reference+"</constraint>"))
		if got := *solved(t, p.file.Problem, Options{Goal: "count"}).Count; got != want {
			t.Errorf("%s: counted %d, not %d", reference, got, want)
		}
	}
}

func TestBadXCSPNamesTheCauseAndTheLine(t *testing.T) {
	for constraint, cause := range map[string]string{
		"<stretch/>":                                                 "does not read the constraint <stretch>",
		"<allDiferent> x[] </allDiferent>":                           `did you mean "allDifferent"`,
		"<allDifferent reifiedBy='y'> x[] </allDifferent>":           "the attribute reifiedBy",
		"<allDifferent> x[1..4] </allDifferent>":                     "outside the array",
		"<intension> eq(z,1) </intension>":                           `unknown variable "z"`,
		"<intension> sub(y) </intension>":                            "sub takes 2",
		"<intension> eq(y,1 </intension>":                            "closing bracket",
		"<intension> eq(%0,1) </intension>":                          "has no argument",
		"<sum><list> x[] </list></sum>":                              "needs a <condition>",
		"<sum><list> x[] </list></list>":                             "malformed XML",
		"<allEqual><list> x[] </list><index/></allEqual>":            "does not read this <index>",
		"<allEqual> 1x2000000000 </allEqual>":                        "limit of 10,000,000 terms",
		"<intension>" + strings.Repeat("neg(", 600) + "</intension>": "500 levels",
		"<intension>" + strings.Repeat("eq(y,", 60) + "y" + strings.Repeat(",y)", 60) + "</intension>": "limit of 10,000,000 terms",
		"<sum><list> x[] </list><coeffs> 1 2 </coeffs><condition> (eq,1) </condition></sum>":           "has 2 entries, but needs 4",
		"<extension><list> x[0] y </list><supports> (1,2)(3) </supports></extension>":                  "needs 2 values",
	} {
		_, err := Read([]byte(instance(constraint)), "")
		expectFault(t, err, 4, cause)
	}
}

func TestAnEqualityDefinesAVariableUnlessBrittleNamesIt(t *testing.T) {
	p := mustRead(t, instance(`<intension> eq(y,add(x[0],1)) </intension> <intension> eq(x[0],sub(y,1)) </intension>
		<intension> eq(x[1],x[2]) </intension> <intension class="symmetry-breaking"> eq(x[3],add(x[0],0,y)) </intension>`))
	if result := solved(t, p.file.Problem, Options{Direction: "up"}); !slices.Equal(result.Derived, []string{"y"}) || result.Neighbours["x[0]"] != 1 {
		t.Errorf("got %+v", result)
	}
	if result := solved(t, p.file.Problem, Options{Brittle: []string{"y"}}); result.Derived != nil || !maps.Equal(result.Neighbours, map[string]int{"y": 0}) {
		t.Errorf("got %+v", result)
	}
	report, err := Evaluate(t.Context(), p, Solution{"x[0]": 3, "x[1]": 0, "x[2]": 0, "x[3]": 3, "y": 4}, Options{})
	if err != nil || !slices.ContainsFunc(report.Violations, func(v Violation) bool { return v.Name == "the domain of y" }) {
		t.Errorf("got %+v, %v", report, err)
	}
}

func TestCorpusXCSP3(t *testing.T) {
	t.Parallel()
	rows, reached := strings.Split(strings.TrimSpace(string(fromCorpus(t, "xcsp3/expected.tsv"))), "\n")[1:], 0
	for _, row := range rows {
		fields := strings.Fields(row)
		p, options := mustRead(t, string(fromCorpus(t, "xcsp3/"+fields[0]))), Options{Goal: "feasible", Effort: 150_000}
		if len(fields) > 2 {
			options.Goal = "optimal"
		}
		result := solved(t, p.file.Problem, options)
		if result.Status != Unknown && (result.Status == Infeasible) != (fields[1] == "unsatisfiable") {
			t.Errorf("%s is %s", fields[0], result.Status)
		}
		if len(fields) > 2 && result.Solution != nil {
			best, _ := strconv.Atoi(fields[2])
			if sign := p.file.Objective.Sign(); sign**result.Objective > sign*best || sign**result.Bound < sign*best {
				t.Errorf("%s: objective %d and bound %d contradict %d", fields[0], *result.Objective, *result.Bound, best)
			}
		}
		if result.Status == Optimal || result.Status == Infeasible {
			reached++
		}
		for _, format := range []string{"json", "xcsp3"} {
			if result.Solution != nil && !strings.HasPrefix(fields[0], "Allergy") {
				expectStillASolution(t, converted(t, p, format), result.Solution)
			}
		}
	}
	if reached < len(rows)*3/4 {
		t.Errorf("settled only %d of %d", reached, len(rows))
	}
}

func expectStillASolution(t *testing.T, p *Problem, solution Solution) {
	t.Helper()
	if values, err := assignment.Completed(p.file.Problem, solution); err != nil || !p.file.Problem.Check(values).Valid() {
		t.Errorf("after conversion, %v is no solution: %v", solution, err)
	}
}

func TestCorpusShopsInXCSPTakeTheShopPath(t *testing.T) {
	options := Options{K: 5, Horizon: new(1330), Effort: 300_000}
	plain := solved(t, mustRead(t, string(fromCorpus(t, "jobshop/ta01.txt"))).file.Problem, options)
	if result := solved(t, mustRead(t, string(fromCorpus(t, "xcsp3/Taillard-js-015-15-0.xml.lzma"))).file.Problem, options); result.Method != "tabu+flow" || 100**result.Score < 99**plain.Score {
		t.Errorf("%s scores %d, beside %d", result.Method, *result.Score, *plain.Score)
	}
	for _, path := range []string{"xcsp3/Sadeh-e0ddr1-10-by-5-8.xml.xz", "xcsp2/e0ddr1-10-by-5-8.xml.bz2"} {
		p := mustRead(t, string(fromCorpus(t, path)))
		result := solved(t, p.file.Problem, Options{Effort: 50_000})
		changes := fmt.Sprintf(`[{"type": "overrun", "task": %q, "by": 1}]`, p.Outline().Tasks[0].Name)
		if result.Method != "tabu+flow" || repaired(t, p, result.Solution, changes, Options{Effort: 50_000}).Solution == nil {
			t.Errorf("%s: %+v", path, result)
		}
	}
}

func TestCorpusXCSP2(t *testing.T) {
	for name, want := range map[string]int{"queens-12.xml": 14200, "bqwh-15-106-0_ext.xml": 182, "zebra.xml": 1} {
		if got := *solved(t, mustRead(t, string(fromCorpus(t, "xcsp2/"+name))).file.Problem, Options{Goal: "count"}).Count; got != want {
			t.Errorf("%s has %d solutions, not %d", name, got, want)
		}
	}
}
