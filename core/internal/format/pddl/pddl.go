// Package pddl reads planning problems in typed STRIPS.
package pddl

import (
	"bytes"
	"maps"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// Task is a domain with one of its problems. PDDL ignores case, so all names are in lower case.
type Task struct {
	Operators []Operator
	// Objects has the constants too, in the order of the text.
	Objects    []Typed
	Init, Goal []Atom

	domain     string
	supertypes map[string][]string
	predicates map[string][]Typed
	typesOf    map[string][]string
}

// Operator is the template of actions.
type Operator struct {
	Name       string
	Parameters []Typed
	// The terms of these are parameters or constants.
	Needs, Adds, Deletes []Atom
}

// Typed is a name with its type, or with several of which it is one.
type Typed struct {
	Name  string
	Types []string
	place fault.Place
}

// Atom is a predicate followed by its terms.
type Atom []string

func (a Atom) String() string { return "(" + strings.Join(a, " ") + ")" }

// Recognises reports whether a text starts as PDDL does.
func Recognises(text []byte) bool {
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSpace(line); len(line) > 0 && line[0] != ';' {
			return bytes.HasPrefix(bytes.ToLower(bytes.TrimLeft(line, "( \t")), []byte("define")) && line[0] == '('
		}
	}
	return false
}

// Text is PDDL, with the words that tell it from the others in an error, if there are others.
type Text struct {
	Title   string
	Content []byte
}

// Read reads texts that between them define one domain and one problem.
func Read(texts ...Text) (t *Task, err error) {
	var title string
	defer func() {
		if mistake, ok := err.(*fault.Error); ok && title != "" { //nolint:errorlint // faults are never wrapped here
			mistake.Message = title + ": " + mistake.Message
		}
	}()
	defer fault.Catch(&err)
	definitions, titles := map[string]*form{}, map[string]string{}
	for _, text := range texts {
		title = text.Title
		for _, f := range parse(text.Content) {
			kind := kindOf(f)
			if definitions[kind] != nil {
				f.Failf("this is a second %s; expected one domain and one problem", kind)
			}
			definitions[kind], titles[kind] = f, title
		}
	}
	t = &Task{supertypes: map[string][]string{"object": nil}, predicates: map[string][]Typed{}, typesOf: map[string][]string{}}
	for _, kind := range []string{"domain", "problem"} {
		if title = titles[kind]; definitions[kind] == nil {
			return nil, fault.Errorf("the %s is missing: expected (define (%[1]s name) …)", kind)
		}
		t.define(kind, definitions[kind])
	}
	return t, nil
}

func kindOf(f *form) string {
	if f.head() != "define" || len(f.items) < 2 || f.items[1].head() != "domain" && f.items[1].head() != "problem" {
		f.Failf("expected PDDL, as (define (domain name) …) or (define (problem name) …)")
	}
	return f.items[1].head()
}

// define reads the sections in the order in which they rest on one another, whatever their order in the text.
func (t *Task) define(kind string, f *form) {
	known := []string{":requirements", ":domain", ":objects", ":init", ":goal"}
	if kind == "domain" {
		known, t.domain = []string{":requirements", ":types", ":constants", ":predicates", ":action"}, f.items[1].only().name("a name")
	}
	sections := slices.Clone(f.items[2:])
	slices.SortStableFunc(sections, func(a, b *form) int { return slices.Index(known, a.head()) - slices.Index(known, b.head()) })
	// The requirements name best what is not supported, so they are looked at first.
	for _, section := range sections {
		if section.list("a section"); section.head() == ":requirements" {
			checkRequirements(section.items[1:])
		}
	}
	for _, section := range sections {
		if needed := requirementOf(section.head()); needed != "" {
			refuse(section, needed)
		} else if !slices.Contains(known, section.head()) {
			section.Failf("%s", fault.Unknown("section", section.head(), known))
		}
	}
	for _, section := range sections {
		t.section(section)
	}
	if kind == "problem" && !slices.ContainsFunc(sections, func(s *form) bool { return s.head() == ":goal" }) {
		f.Failf("the problem has no (:goal …)")
	}
}

func (t *Task) section(f *form) {
	switch items := f.items[1:]; f.head() {
	case ":domain":
		if name := f.only().name("a name"); name != t.domain {
			f.Failf("the problem is for the domain %q, and the domain given is %q", fault.Shorten(name), fault.Shorten(t.domain))
		}
	case ":types":
		t.declareTypes(typedList(items))
	case ":constants", ":objects":
		t.declareObjects(t.checked(typedList(items), false))
	case ":predicates":
		for _, p := range items {
			if p.list("a predicate"); p.head() == "" {
				p.Failf("expected a predicate, as (name ?x …)")
			}
			t.predicates[p.head()] = t.checked(typedList(p.items[1:]), true)
		}
	case ":action":
		t.Operators = append(t.Operators, t.operator(f))
	case ":init":
		for _, fact := range items {
			if fact.head() == "not" {
				t.atom(fact.only(), nil) // whatever is not stated is false anyway
			} else {
				t.Init = append(t.Init, t.atom(fact, nil))
			}
		}
	case ":goal":
		t.Goal = append(t.Goal, t.condition(f.only(), nil)...)
	}
}

func (t *Task) operator(f *form) Operator {
	if len(f.items)%2 != 0 {
		f.Failf("expected (:action name :parameters (…) :precondition (…) :effect (…))")
	}
	o, keys, parts := Operator{Name: f.items[1].name("the action's name")}, []string{":parameters", ":precondition", ":effect"}, map[string]*form{}
	if slices.ContainsFunc(t.Operators, func(other Operator) bool { return other.Name == o.Name }) {
		f.Failf("the action %q is defined twice", fault.Shorten(o.Name))
	}
	for i := 2; i < len(f.items); i += 2 {
		key := f.items[i].name("a key such as :effect")
		if !slices.Contains(keys, key) {
			f.items[i].Failf("%s", fault.Unknown("key", key, keys))
		} else if parts[key] != nil {
			f.items[i].Failf("the action has %s twice", key)
		}
		parts[key] = f.items[i+1]
	}
	for _, key := range keys {
		if parts[key] == nil {
			parts[key] = &form{}
		}
	}
	o.Parameters = t.checked(typedList(parts[":parameters"].list("the parameters")), true)
	for i, p := range o.Parameters {
		if slices.ContainsFunc(o.Parameters[:i], func(other Typed) bool { return other.Name == p.Name }) {
			p.place.Failf("the parameter %s is there twice", fault.Shorten(p.Name))
		}
	}
	o.Needs = t.condition(parts[":precondition"], o.Parameters)
	for _, effect := range conjuncts(parts[":effect"]) {
		if effect.head() == "not" {
			o.Deletes = append(o.Deletes, t.atom(effect.only(), o.Parameters))
		} else {
			o.Adds = append(o.Adds, t.atom(effect, o.Parameters))
		}
	}
	return o
}

func conjuncts(f *form) (parts []*form) {
	if len(f.list("a formula")) == 0 {
		return nil
	} else if f.head() != "and" {
		return []*form{f}
	}
	for _, item := range f.items[1:] {
		parts = append(parts, conjuncts(item)...)
	}
	return parts
}

func (t *Task) condition(f *form, parameters []Typed) (atoms []Atom) {
	for _, part := range conjuncts(f) {
		if part.head() == "not" && part.only().head() == "=" {
			part = part.only()
		}
		atoms = append(atoms, t.atom(part, parameters))
	}
	return atoms
}

func (t *Task) atom(f *form, parameters []Typed) Atom {
	f.list("a fact")
	slots, declared := t.predicates[f.head()]
	switch needed := requirementOf(f.head()); {
	case !declared && needed != "":
		refuse(f, needed)
	case !declared:
		f.Failf("unknown predicate %q%s", fault.Shorten(f.head()), fault.Suggest(f.head(), slices.Sorted(maps.Keys(t.predicates))))
	case len(slots) != len(f.items)-1:
		f.Failf("the predicate %q takes %d terms, not %d", f.head(), len(slots), len(f.items)-1)
	}
	atom := Atom{f.head()}
	for i, item := range f.items[1:] {
		term := item.name("an object or a parameter")
		switch _, isObject := t.typesOf[term]; {
		case term[0] == '?' && !slices.ContainsFunc(parameters, func(p Typed) bool { return p.Name == term }):
			item.Failf("unknown parameter %s", fault.Shorten(term))
		case term[0] != '?' && !isObject:
			item.Failf("unknown object %q%s", fault.Shorten(term), fault.Suggest(term, slices.Sorted(maps.Keys(t.typesOf))))
		case isObject && !t.IsA(term, slots[i].Types):
			item.Failf("%q is no %s, which %q needs here", term, strings.Join(slots[i].Types, " or "), f.head())
		}
		atom = append(atom, term)
	}
	return atom
}
