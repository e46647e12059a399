package core

import (
	"bytes"
	"encoding/json"
	"reflect"
	"slices"
	"strings"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// The model counts whole steps. Where a schedule has fractional times, this file converts to and from the user's unit.

// statedMoment is the value of an option, for as long as its field has the stand-in.
type statedMoment struct {
	*draft.Moment
	standIn int
}

// moment is the value of an option that is a time.
func (o *Options) moment(name string, value int) *draft.Moment {
	if stated, found := o.moments[name]; found && stated.standIn == value {
		return stated.Moment
	}
	return &draft.Moment{Time: float64(value)}
}

// now is that option, or nil.
func (o *Options) now(p *model.Problem) (*draft.Moment, error) {
	if o.Now == nil {
		return nil, nil
	} else if p.Schedule == nil {
		return nil, fault.Errorf("option now is for schedules, and this problem has no tasks; use pinned")
	}
	now := o.moment("now", *o.Now)
	return now, checkDated("now", now, p)
}

func checkDated(option string, m *draft.Moment, p *model.Problem) error {
	if m.Date != nil && (p.Schedule == nil || p.Schedule.Clock == nil) {
		return fault.Errorf(`option %s is a date, and the problem has none to count from; give it a "start" and a "unit"`, option)
	}
	return nil
}

// prepare checks the options, and turns those that are times into steps.
func (o *Options) prepare(p *model.Problem) error {
	if err := o.check(); err != nil {
		return err
	}
	o.K = max(o.K, 1)
	for _, f := range o.fields() {
		if f.tag.Get("unit") != "time" || f.value.IsZero() {
			continue
		}
		steps, err := stepsOf(f.name, o.moment(f.name, int(reflect.Indirect(f.value).Int())), p)
		if err != nil {
			return err
		}
		if f.value.Kind() == reflect.Pointer {
			f.value.Set(reflect.ValueOf(&steps))
		} else {
			f.value.SetInt(int64(steps))
		}
	}
	return nil
}

// stepsOf is the value of an option in steps. No task ends between two steps, so a date by which tasks end can be rounded down.
func stepsOf(option string, m *draft.Moment, p *model.Problem) (int, error) {
	if err := checkDated(option, m, p); err != nil {
		return 0, err
	}
	s := p.Schedule
	switch steps, finer := m.In(s, option != "now"); {
	case m.Date != nil && option == "now":
		return max(steps, 0), nil
	case m.Date != nil:
		return min(steps, s.Latest()), nil
	case finer != 1 && s.Steps() == 1:
		return 0, fault.Errorf("option %s: expected an integer, found %g", option, m.Time)
	case finer != 1 || option != "limit" && option != "c" && steps > s.Latest():
		return 0, fault.Errorf("option %s must be a multiple of %s up to %s, not %g", option, s.Time(1), s.Time(s.Latest()), m.Time)
	default:
		return steps, nil
	}
}

// versionOf is that of the format of a result or a report.
func versionOf(p *model.Problem) int { return max(p.Version, 1) }

// scaleOf is the Scale of a result, a report or an outline.
func scaleOf(p *model.Problem) int {
	if scale := p.Schedule.Steps(); scale > 1 {
		return scale
	}
	return 0
}

const rowTimes = "tasks.*.start tasks.*.end tasks.*.slack tasks.*.float tasks.*.moved"

// MarshalJSON writes times in the user's unit.
func (r Result) MarshalJSON() ([]byte, error) {
	type plain Result
	times := strings.Fields("score bound distance neighbours.* objective limit horizon leastHorizon coverings front.*.limit front.*.objective front.*.score " +
		"overloads.*.from overloads.*.to " + rowTimes)
	return inUnits(plain(r), r.Scale, slices.DeleteFunc(times, func(path string) bool { return slices.Contains(r.counts, path) }))
}

// MarshalJSON writes times in the user's unit.
func (r Report) MarshalJSON() ([]byte, error) {
	type plain Report
	return inUnits(plain(r), r.Scale, strings.Fields("score evenness objective limit horizon stress.finish.* histogram.*.finish variables.*.* "+rowTimes))
}

// MarshalJSON writes times in the user's unit.
func (o Outline) MarshalJSON() ([]byte, error) {
	type plain Outline
	text, err := inUnits(plain(o), o.Scale, strings.Fields("horizon tasks.*.duration tasks.*.release tasks.*.deadline tasks.*.due tasks.*.machines.* resources.*.breaks.*.*"))
	if err != nil || o.Parts <= 1 {
		return text, err
	}
	return inUnits(json.RawMessage(text), o.Parts, strings.Fields("tasks.*.uses.* resources.*.capacity"))
}

// inUnits is a value as JSON, with the numbers at some paths divided by the scale.
func inUnits(value any, scale int, paths []string) ([]byte, error) {
	text, err := encode(value)
	if scale <= 1 || err != nil {
		return text, err
	}
	var tree any
	if err := json.Unmarshal(text, &tree); err != nil {
		return nil, err
	}
	for _, path := range paths {
		divide(tree, strings.Split(path, "."), float64(scale))
	}
	return encode(tree)
}

func encode(value any) ([]byte, error) {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return text.Bytes(), err
}

// divide follows a path, in which * stands for every key or index.
func divide(tree any, path []string, scale float64) any {
	if number, isNumber := tree.(float64); isNumber && len(path) == 0 {
		return number / scale
	} else if len(path) == 0 {
		return tree
	}
	switch branches := tree.(type) {
	case []any:
		for i := range branches {
			branches[i] = divide(branches[i], path[1:], scale)
		}
	case map[string]any:
		for key, branch := range branches {
			if path[0] == "*" || path[0] == key {
				branches[key] = divide(branch, path[1:], scale)
			}
		}
	}
	return tree
}
