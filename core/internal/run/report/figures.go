package report

import (
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Version is that of the format of a result or a report.
func Version(p *model.Problem) int { return max(p.Version, 1) }

// Scale is the Scale of a result, a report or an outline.
func Scale(p *model.Problem) int {
	if scale := p.Schedule.Steps(); scale > 1 {
		return scale
	}
	return 0
}

// Clone keeps a caller from reaching into the problem through a pointer.
func Clone[T any](number *T) *T {
	if number == nil {
		return nil
	}
	return new(*number)
}
