package pddl

import (
	"maps"
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
)

// typedList reads "a b - t c", where c is of the type object.
func typedList(items []*form) (list []Typed) {
	untyped := 0
	for i := 0; i < len(items); i++ {
		if name := items[i].name("a name"); name != "-" {
			list = append(list, Typed{name, []string{"object"}, items[i].Place})
			continue
		} else if i++; i == len(items) || untyped == len(list) {
			items[i-1].Failf("a - needs names before it, and a type after it")
		}
		choices := items[i : i+1]
		if items[i].head() == "either" {
			choices = items[i].items[1:]
		}
		var types []string
		for _, choice := range choices {
			types = append(types, choice.name("a type"))
		}
		for ; untyped < len(list); untyped++ {
			list[untyped].Types = types
		}
	}
	return list
}

func (t *Task) declareTypes(types []Typed) {
	for _, declared := range types {
		t.supertypes[declared.Name] = append(t.supertypes[declared.Name], declared.Types...)
		for _, super := range declared.Types {
			t.supertypes[super] = append(t.supertypes[super], "object")
		}
	}
}

func (t *Task) declareObjects(objects []Typed) {
	for _, object := range objects {
		if earlier, declared := t.typesOf[object.Name]; !declared {
			t.Objects, t.typesOf[object.Name] = append(t.Objects, object), object.Types
		} else if !slices.Equal(earlier, object.Types) {
			object.place.Failf("the object %q is declared twice, with different types", fault.Shorten(object.Name))
		}
	}
}

// checked refuses unknown types, and names that should start with ? and do not, or the reverse.
func (t *Task) checked(list []Typed, areParameters bool) []Typed {
	for _, typed := range list {
		if isParameter := typed.Name[0] == '?'; isParameter != areParameters {
			typed.place.Failf("parameters, and nothing else, start with ?, so %q is out of place", fault.Shorten(typed.Name))
		}
		for _, name := range typed.Types {
			if _, known := t.supertypes[name]; !known {
				typed.place.Failf("%q has the unknown type %q%s", fault.Shorten(typed.Name), fault.Shorten(name), fault.Suggest(name, slices.Sorted(maps.Keys(t.supertypes))))
			}
		}
	}
	return list
}

// IsA reports whether an object exists, and is of one of the types or of a subtype.
func (t *Task) IsA(object string, types []string) bool {
	own := slices.Clone(t.typesOf[object])
	for i := 0; i < len(own); i++ {
		if slices.Contains(types, own[i]) {
			return true
		}
		for _, super := range t.supertypes[own[i]] {
			if !slices.Contains(own, super) {
				own = append(own, super)
			}
		}
	}
	return false
}
