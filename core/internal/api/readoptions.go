package api

import (
	"maps"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/format/jsondoc"
	"github.com/leeway-solver/leeway/core/internal/model"
	"github.com/leeway-solver/leeway/core/internal/model/calendar"
)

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
		if moment := f.momentIn(node); moment != nil {
			options.moments = maps.Collect(maps.All(options.moments))
			options.moments[f.name] = statedMoment{moment, int(math.Ceil(moment.Time))}
			f.value.Set(reflect.ValueOf(new(options.moments[f.name].standIn)))
		} else {
			f.read(node)
		}
		options.Variant = paperVariant(options.Variant)
		if err, failed := root.Err().(*fault.Error); failed { //nolint:errorlint // jsondoc never wraps
			return options, fault.Errorf("option %s", strings.Replace(f.name+": "+err.Message, " (at "+f.name+")", "", 1))
		}
		if err := f.check(); err != nil {
			return options, err
		}
	}
	return options, root.Err()
}

// momentIn is a date or a fraction, if the option is a moment and the node one of those. Otherwise it is nil.
func (f optionField) momentIn(node jsondoc.Node) *draft.Moment {
	if f.value.Kind() != reflect.Pointer || f.tag.Get("unit") != "time" {
		return nil
	} else if node.IsText() {
		if date, valid := calendar.ParseDate(node.Text()); valid {
			return &draft.Moment{Date: &date}
		} else if strings.ContainsAny(node.Text(), "-/") {
			node.Failf("%q is no date; write one that exists as 2027-03-01 or 2027-03-01T08:00", fault.Shorten(node.Text()))
		}
	} else if number, err := strconv.ParseFloat(string(node.Raw()), 64); err == nil && number != math.Trunc(number) {
		return &draft.Moment{Time: number}
	}
	return nil
}

// Check refuses values out of range. A zero is a default, and so always in range.
func Check(o *Options) error {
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
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); name != "-" && field.IsExported() {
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
	case *map[string][]any:
		*target = map[string][]any{}
		for name, values := range node.Fields() {
			for item := range values.Items() {
				(*target)[name.Text()] = append((*target)[name.Text()], item.Value())
			}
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

// paperVariant turns the paper's spelling, such as B&B-2', into one that needs no quotes in a shell.
func paperVariant(name string) string {
	return strings.NewReplacer("&", "", "'", "-prime").Replace(strings.ToLower(name))
}
