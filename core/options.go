package core

import (
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/fault"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Options says what to look for, and for how long. The zero value of each field is its default.
// The tags are the one description of the options: the reader, its checks and the command's flags all follow them.
type Options struct {
	Goal   string `json:"goal,omitzero" oneOf:"robust feasible optimal count" help:"what to look for"`
	Method string `json:"method,omitzero" oneOf:"auto" help:"how to look for it"`

	K         int      `json:"k,omitzero" min:"1" max:"1000000" help:"how many neighbours count on each side of a value (default 1)"`
	Direction string   `json:"direction,omitzero" oneOf:"both up down" help:"on which side neighbours count; up for schedules, and otherwise both"`
	Step      string   `json:"step,omitzero" oneOf:"unit rank" help:"whether neighbours are one integer apart, or next in the domain"`
	Brittle   []string `json:"brittle,omitzero" help:"the variables that are scored (default: all that are not derived)"`
	Limit     *int     `json:"limit,omitzero" help:"the worst objective that is accepted"`
	Horizon   *int     `json:"horizon,omitzero" min:"0" max:"2147483647" help:"the time by which every task must end"`
	Allowance *float64 `json:"allowance,omitzero" min:"0" max:"1000" help:"without a limit, the share of the best objective that is given up for room (default 0.05)"`

	TimeLimit float64 `json:"timeLimit,omitzero" min:"0.001" max:"31536000" help:"the time for solving, in seconds or as 500ms or 2m (default 5)"`
	Effort    int     `json:"effort,omitzero" min:"1" max:"1000000000000" help:"a limit on work in place of time, which makes runs repeat exactly; a second is about 500000"`
	Seed      int     `json:"seed,omitzero" help:"the seed of all random choices"`

	// OnProgress gets the result so far whenever it has improved: the first at once, and then a few times a second at most.
	OnProgress func(Result) `json:"-"`
}

// ReadOptions reads options from a JSON object. It refuses unknown names and values out of range.
func ReadOptions(data []byte) (Options, error) {
	var options Options
	root, err := jsondoc.Parse(data)
	if err != nil {
		return options, err
	}
	fields := options.fields()
	for key, node := range root.Fields() {
		f, err := fields.find(key.Text())
		if err != nil {
			return options, err
		}
		if node.IsNull() {
			continue
		}
		f.read(node)
		if err, failed := root.Err().(*Error); failed { //nolint:errorlint // jsondoc never wraps
			return options, fault.Errorf("option %s", strings.Replace(f.name+": "+err.Message, " (at "+f.name+")", "", 1))
		}
		if err := f.check(); err != nil {
			return options, err
		}
	}
	return options, root.Err()
}

// check refuses values out of range. A zero is a default, and so always in range.
func (o *Options) check() error {
	for _, f := range o.fields() {
		if !f.value.IsZero() {
			if err := f.check(); err != nil {
				return err
			}
		}
	}
	return nil
}

type optionField struct {
	name  string
	tag   reflect.StructTag
	value reflect.Value
}

type optionFields []optionField

func (o *Options) fields() optionFields {
	var fields optionFields
	for field, value := range reflect.ValueOf(o).Elem().Fields() {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "-" {
			fields = append(fields, optionField{name, field.Tag, value})
		}
	}
	return fields
}

func (fields optionFields) find(name string) (optionField, error) {
	var names []string
	for _, f := range fields {
		if f.name == name {
			return f, nil
		}
		names = append(names, f.name)
	}
	return optionField{}, fault.Errorf("%s", fault.Unknown("option", name, names))
}

func (f optionField) read(node jsondoc.Node) {
	switch target := f.value.Addr().Interface().(type) {
	case *string:
		*target = node.Text()
	case *bool:
		*target = node.Bool()
	case *int:
		*target = node.IntWithin(model.MaxDerived)
	case **int:
		*target = new(node.IntWithin(model.MaxDerived))
	case *float64:
		*target = node.Number()
	case **float64:
		*target = new(node.Number())
	case *[]string:
		*target = []string{}
		for item := range node.Items() {
			*target = append(*target, item.Text())
		}
	}
}

func (f optionField) check() error {
	value := reflect.Indirect(f.value)
	if choices := strings.Fields(f.tag.Get("oneOf")); len(choices) > 0 && !slices.Contains(choices, value.String()) {
		return fault.Errorf("%s", fault.Unknown(f.name, value.String(), choices))
	}
	least, err := strconv.ParseFloat(f.tag.Get("min"), 64)
	if err != nil {
		return nil //nolint:nilerr // the option has no range
	}
	most, _ := strconv.ParseFloat(f.tag.Get("max"), 64)
	if number := value.Convert(reflect.TypeFor[float64]()).Float(); !(least <= number && number <= most) {
		return fault.Errorf("option %s must be from %s to %s, not %v", f.name, f.tag.Get("min"), f.tag.Get("max"), value)
	}
	return nil
}
