package propagator

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/interval"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// What is worth trying value by value: the rows of one expression, and the nodes evaluated for a whole problem.
const (
	mostRows      = 4096
	mostTabulated = 20_000_000
)

// tabulate posts an expression over few small domains as a table, which filters it fully. The result is
// the variable that it defines, or -1 for a condition that must be true. It reports whether it has done so.
func (p *Poster) tabulate(expression *model.Expr, result int) bool {
	e, scope, rows := p.Engine, expression.Variables(), 1
	for _, x := range scope {
		rows = interval.Times(rows, e.Domain(x).Size())
	}
	table := &model.Table{Columns: scope, Allowed: true}
	if result >= 0 {
		table.Columns = append(slices.Clip(scope), result)
	}
	if len(scope) == 0 || len(table.Columns) > 3 || rows > mostRows || p.tabulated > mostTabulated || slices.Contains(scope, result) ||
		slices.ContainsFunc(table.Columns, func(x int) bool { return e.Domain(x).Magnitude() > model.MaxValue }) {
		return false
	}
	for row := range rows {
		for _, x := range scope {
			domain := e.Domain(x)
			p.values[x], row = domain.At(row%domain.Size()), row/domain.Size()
		}
		v, defined := expression.Eval(p.values)
		if !defined || result < 0 && v == 0 || result >= 0 && !e.Domain(result).Has(v) {
			continue
		}
		for _, x := range scope {
			table.Cells = append(table.Cells, int32(p.values[x]))
		}
		if result >= 0 {
			table.Cells = append(table.Cells, int32(v))
		}
	}
	work := rows * expression.Size()
	p.tabulated += work
	e.Budget.Spend(5 * work)
	return p.compactTable(table, false)
}
