package projects

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/format/grid"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// ResemblesPatterson looks for two sizes, a line of capacities, and a line that is long enough for a task.
func ResemblesPatterson(text []byte) bool { return firstDemands(text) != nil }

// RecognisesPatterson also wants a first task that takes nothing.
func RecognisesPatterson(text []byte) bool {
	first := firstDemands(text)
	return first != nil && !slices.ContainsFunc(first, func(cell string) bool { return cell != "0" })
}

// firstDemands has the duration and the demands of the first task, or is nil.
func firstDemands(text []byte) []string {
	const enough = 1 << 16
	rows := grid.Rows(text[:min(len(text), enough)])
	if len(rows) < 3 || len(rows[0].Cells) != 2 {
		return nil
	}
	resources, err := rows[0].Number(1, "", 1)
	if err != nil || len(rows[1].Cells) != resources || len(rows[2].Cells) < resources+2 {
		return nil
	}
	return rows[2].Cells[:resources+1]
}

// ReadPatterson reads the numbers of tasks and resources, the capacities, and then for each task its
// duration, its demands and its successors. Lines may break anywhere.
func ReadPatterson(text []byte) (*model.Problem, error) {
	numbers, p := &grid.Stream{Rows: grid.Rows(text)}, &project{}
	if numbers.Rows == nil {
		return nil, fault.Place{Line: 1}.Errorf("no line gives the numbers of tasks and resources")
	}
	tasks := numbers.Next("number of tasks", 1)
	p.readCapacities(numbers, numbers.Next("number of resources", 0))
	for t := 0; t < tasks && numbers.Err == nil; t++ {
		p.readTask(numbers)
		p.readSuccessors(numbers, t)
	}
	if err := numbers.End("the last task"); err != nil {
		return nil, err
	}
	return p.build()
}
