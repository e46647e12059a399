package xcsp

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// domain is a domain as it is written. Its values are either named or in ranges.
type domain struct {
	model.Domain
	symbols []string
	// pieces is set if the domain has holes but is too wide to list. Domain is then their hull.
	pieces []interval.Range
}

// mostListed is the size of the largest domain with holes that is kept value by value.
const mostListed = 100_000

func (r *reader) domain(e *element, symbolic bool) domain {
	words := strings.Fields(e.text)
	if len(words) == 0 {
		e.Failf("the domain is empty")
	}
	if !symbolic {
		return r.ranges(e, words)
	}
	seen := map[string]bool{}
	for _, word := range words {
		if _, known := r.codes[word]; !known {
			r.codes[word] = len(r.codes)
		} else if seen[word] {
			e.Failf("the domain lists the value %q twice", fault.Shorten(word))
		}
		seen[word] = true
	}
	return domain{Domain: model.Between(0, len(words)-1), symbols: words}
}

// ranges reads integers and ranges, of which there must be at least one.
func (r *reader) ranges(e *element, words []string) domain {
	bound := func(word string) int {
		if v, infinite := map[string]int{"-infinity": model.MinValue, "+infinity": model.MaxValue, "infinity": model.MaxValue}[word]; infinite {
			return v
		}
		return e.integer(word)
	}
	var pieces []interval.Range
	hull, size := interval.None(), 0
	for _, word := range words {
		low, high, isRange := strings.Cut(word, "..")
		piece := interval.Point(bound(low))
		if isRange {
			piece.Max = bound(high)
		}
		if piece.Empty() {
			e.Failf("the range %s is empty", word)
		}
		pieces, hull, size = append(pieces, piece), hull.Join(piece), size+piece.Max-piece.Min+1
	}
	if len(pieces) == 1 {
		return domain{Domain: model.Domain{Range: hull}}
	} else if size > max(mostListed, len(pieces)) {
		return domain{Domain: model.Domain{Range: hull}, pieces: pieces}
	}
	r.Spend(size/8, e.Place)
	values := make([]int, 0, size)
	for _, piece := range pieces {
		values = append(values, (&model.Domain{Range: piece}).Values()...)
	}
	return domain{Domain: model.Among(values)}
}

// has is the condition that an expression is in the domain.
func (d *domain) has(e *model.Expr) *model.Expr {
	if d.pieces == nil {
		return model.Member(e, d.Domain)
	}
	cases := make([]*model.Expr, len(d.pieces))
	for i, piece := range d.pieces {
		cases[i] = model.Member(e, model.Domain{Range: piece})
	}
	return model.Any(cases...)
}

func (r *reader) addVariable(name string, d domain, place fault.Place) {
	x, err := r.AddVariable(model.Variable{Name: name, Place: place, Domain: d.Domain, Symbols: d.symbols})
	if fault.Throw(err); d.pieces != nil {
		r.AddCondition(model.Constraint{Name: "the domain of " + name, Place: place}, r.Admit(d.has(model.Ref(x)), place))
	}
	codes := make([]int, len(d.symbols))
	r.Spend(len(codes)/8, place)
	for rank, symbol := range d.symbols {
		if codes[rank] = r.codes[symbol]; codes[rank] != rank {
			r.coded[x] = &model.Expr{Op: model.Lookup, Args: []*model.Expr{model.Ref(x)}, Table: codes}
		}
	}
}

func (r *reader) declare(e *element) {
	e.allow("type", "size", "as")
	if kind := e.attribute("type"); kind != "" && kind != "integer" && kind != "symbolic" {
		e.Failf("%s is of the type %s, and Leeway reads integer and symbolic variables", e.attribute("id"), fault.Shorten(kind))
	}
	declared := r.declarations(e)
	switch id := e.attribute("id"); e.name {
	case "var":
		r.addVariable(id, r.domain(declared, declared.attribute("type") == "symbolic"), e.Place)
	case "array":
		r.array(id, e, declared)
	default:
		e.Failf("expected <var> or <array>, found <%s>", e.name)
	}
	e.finish()
}

// declarations is the element that holds the domains of a declaration: itself, or the one that it is declared as.
func (r *reader) declarations(e *element) *element {
	if as := e.attribute("as"); as != "" {
		if r.declared[as] == nil {
			e.Failf("%s is declared as %q, which is not declared before it", e.attribute("id"), fault.Shorten(as))
		}
		r.declared[e.attribute("id")] = r.declared[as]
	} else {
		r.declared[e.attribute("id")] = e
	}
	return r.declared[e.attribute("id")]
}

// array declares the cells that have a domain. The others do not exist.
func (r *reader) array(id string, e, declared *element) {
	var sizes []int
	cells := 1
	for _, word := range strings.FieldsFunc(cmp.Or(e.attribute("size"), declared.attribute("size")), func(r rune) bool { return r == '[' || r == ']' || r == ' ' }) {
		if sizes = append(sizes, e.integer(word)); e.integer(word) < 1 {
			e.Failf("the size of %s must be at least 1, not %s", id, word)
		} else if cells *= e.integer(word); cells > model.MaxVariables {
			e.Failf("the array %s exceeds the limit of 1,000,000 variables", id)
		}
	}
	if _, taken := r.arrays[id]; taken || sizes == nil || id == "" || strings.Contains(id, "[") {
		e.Failf(`an array needs an id of its own, and a size such as "[3][4]"`)
	}
	r.arrays[id] = sizes
	symbolic, domains := declared.attribute("type") == "symbolic", map[string]*domain{}
	if len(declared.children) == 0 {
		domains["others"] = new(r.domain(declared, symbolic))
	}
	for _, part := range declared.all("domain") {
		d := r.domain(part, symbolic)
		for _, word := range strings.Fields(part.attribute("for")) {
			if _, indices, _ := strings.Cut(word, "["); word == "others" {
				domains[word] = &d
			} else {
				for _, name := range r.cells(part, id+"["+indices) {
					domains[name] = &d
				}
			}
		}
	}
	for _, name := range r.cells(e, id+strings.Repeat("[]", len(sizes))) {
		if d := cmp.Or(domains[name], domains["others"]); d != nil {
			r.addVariable(name, *d, e.Place)
		}
	}
}

// spans reads a reference such as x[2][] or x[1..3][0].
func (r *reader) spans(e *element, word string) (id string, spans []interval.Range) {
	id, indices, _ := strings.Cut(word, "[")
	sizes, parts := r.arrays[id], strings.Split(strings.TrimSuffix(indices, "]"), "][")
	if sizes == nil {
		e.Failf("unknown array %q%s", fault.Shorten(id), fault.Suggest(id, slices.Sorted(maps.Keys(r.arrays))))
	} else if len(parts) != len(sizes) {
		e.Failf("%s has %d indices, but %s has %d dimensions", fault.Shorten(word), len(parts), id, len(sizes))
	}
	for i, part := range parts {
		span := interval.Range{Max: sizes[i] - 1}
		if low, high, _ := strings.Cut(part, ".."); part != "" {
			span = interval.Range{Min: e.integer(low), Max: e.integer(cmp.Or(high, low))}
		}
		if spans = append(spans, span); span.Empty() || span.Min < 0 || span.Max >= sizes[i] {
			e.Failf("%s is outside the array, whose index runs from 0 to %d", fault.Shorten(word), sizes[i]-1)
		}
	}
	return id, spans
}

// cells names all that a reference covers, row by row.
func (r *reader) cells(e *element, word string) []string {
	id, spans := r.spans(e, word)
	names := []string{id}
	for _, span := range spans {
		r.Spend(len(names)*(span.Max-span.Min+1), e.Place)
		longer := make([]string, 0, len(names)*(span.Max-span.Min+1))
		for _, name := range names {
			for index := span.Min; index <= span.Max; index++ {
				longer = append(longer, name+"["+strconv.Itoa(index)+"]")
			}
		}
		names = longer
	}
	return names
}
