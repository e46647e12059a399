package jsbridge

import (
	"encoding/json"
	"maps"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/leeway-solver/leeway/core"
)

const oneVariable = `{"variables": [{"name": "x", "min": 0, "max": 2}]}`

func ask(t *testing.T, request, problem string, progress func([]byte)) (a answer) {
	if err := json.Unmarshal(new(server).handle(t.Context(), []byte(request), []byte(problem), progress), &a); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestPanicBecomesAnAnswer(t *testing.T) {
	a := ask(t, `{"verb": "solve", "options": {}}`, oneVariable, func([]byte) { panic("out of order") })
	if !a.Defect || !strings.Contains(a.Error.Message, "out of order") {
		t.Errorf("got %+v", a)
	}
}

func TestBadInputIsNoDefect(t *testing.T) {
	if a := ask(t, `{"verb": "solve", "options": {}}`, "1 2\n0", nil); a.Defect || a.Error.Line != 2 {
		t.Errorf("got %+v", a)
	}
	if a := ask(t, `{"verb": "evaluate", "options": {}, "solution": {"x": 0.5}}`, oneVariable, nil); a.Defect || a.Error.Line != 0 {
		t.Errorf("got %+v", a)
	}
}

// expected is the declaration of each field of a struct in TypeScript, by name. It adds the structs that those mention.
func expected(structure reflect.Type, mentioned *[]reflect.Type) map[string]string {
	fields := map[string]string{}
	for field := range structure.Fields() {
		name, rest, _ := strings.Cut(field.Tag.Get("json"), ",")
		if field.Anonymous || name == "-" || !field.IsExported() {
			continue // TypeScript extends the same struct
		}
		if rest == "omitzero" {
			name += "?"
		}
		fields[name] = typeScript(field.Type, mentioned)
		if choices := field.Tag.Get("oneOf"); choices != "" {
			fields[name] = `"` + strings.ReplaceAll(choices, " ", `" | "`) + `"`
		}
	}
	return fields
}

func typeScript(t reflect.Type, mentioned *[]reflect.Type) string {
	switch {
	case t == reflect.TypeFor[core.Solution]():
		return t.Name()
	case t == reflect.TypeFor[json.RawMessage]():
		return "Problem"
	}
	switch t.Kind() {
	case reflect.Pointer:
		return typeScript(t.Elem(), mentioned)
	case reflect.Struct:
		*mentioned = append(*mentioned, t)
		return t.Name()
	case reflect.Slice:
		return typeScript(t.Elem(), mentioned) + "[]"
	case reflect.Array:
		return "[number, number]"
	case reflect.Map:
		return "Record<string, " + typeScript(t.Elem(), mentioned) + ">"
	case reflect.Interface:
		return "Value"
	case reflect.String:
		return "string"
	case reflect.Bool:
		return "boolean"
	}
	return "number"
}

func TestTypeScriptTypesMatchTheGoTypes(t *testing.T) {
	source, err := os.ReadFile("types.ts")
	if err != nil {
		t.Fatal(err)
	}
	pictures, _ := os.ReadFile("pictures.ts")
	steps, _ := os.ReadFile("steps.ts")
	forecast, _ := os.ReadFile("forecast.ts")
	questions, _ := os.ReadFile("questions.ts")
	source = slices.Concat(source, pictures, steps, forecast, questions)
	text := regexp.MustCompile(`(?s)/\*\*.*?\*/`).ReplaceAllString(string(source), "")
	structs := []reflect.Type{reflect.TypeFor[core.Result](), reflect.TypeFor[core.Report](), reflect.TypeFor[core.KnockOn](), reflect.TypeFor[core.Plane](), reflect.TypeFor[core.Stepping](), reflect.TypeFor[core.Steps](), reflect.TypeFor[core.Column](),
		reflect.TypeFor[core.Question](), reflect.TypeFor[core.Posed]()}
	for i := 0; i < len(structs); i++ {
		body := regexp.MustCompile(`(?s)interface ` + structs[i].Name() + `\b[^{]*\{(.*?)\n\}`).FindStringSubmatch(text)
		if body == nil {
			t.Fatalf("types.ts lacks %s", structs[i].Name())
		}
		want, got := expected(structs[i], &structs), map[string]string{}
		for _, field := range regexp.MustCompile(`(?s)(\w+\??):(.*?);`).FindAllStringSubmatch(body[1], -1) {
			if got[field[1]] = strings.TrimPrefix(strings.Join(strings.Fields(field[2]), " "), "| "); want[field[1]] == "string" && got[field[1]][0] == '"' {
				got[field[1]] = "string"
			}
		}
		for _, name := range slices.Concat(slices.Collect(maps.Keys(want)), slices.Collect(maps.Keys(got))) {
			if got[name] != want[name] {
				t.Errorf("%s.%s is %q in TypeScript and %q in Go", structs[i].Name(), name, got[name], want[name])
			}
		}
	}
}
