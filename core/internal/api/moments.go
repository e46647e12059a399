package api

import (
	"reflect"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/draft"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// moment is the value of an option that is a time.
func (o *Options) moment(name string, value int) *draft.Moment {
	if stated, found := o.moments[name]; found && stated.standIn == value {
		return stated.Moment
	}
	return &draft.Moment{Time: float64(value)}
}

// Now is that option, or nil.
func Now(o *Options, p *model.Problem) (*draft.Moment, error) {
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

// Prepare checks the options, and turns those that are times into steps.
func Prepare(o *Options, p *model.Problem) error {
	if err := Check(o); err != nil {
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
