package flatzinc

import (
	"fmt"
	"strconv"

	"github.com/leeway-solver/leeway/core/internal/model"
)

// printer writes a solution as MiniZinc expects it from a solver. It keeps nothing else of the file.
func (r *reader) printer() func(values []int) (string, error) {
	type output struct {
		opening, closing string
		isBool           bool
		cells            []*model.Expr
	}
	var outputs []output
	for _, d := range r.declarations {
		if !d.isOutput {
			continue
		}
		o := output{d.name + " = ", ";\n", d.isBool, r.many(&call{args: []argument{{terms: d.terms}}}, 0)}
		if d.dimensions != nil {
			o.opening += fmt.Sprintf("array%dd(", len(d.dimensions))
			for _, dimension := range d.dimensions {
				o.opening += fmt.Sprintf("%d..%d, ", dimension.Min, dimension.Max)
			}
			o.opening, o.closing = o.opening+"[", "]);\n"
		}
		outputs = append(outputs, o)
	}
	return func(values []int) (string, error) {
		var text []byte
		for _, o := range outputs {
			text = append(text, o.opening...)
			for i, cell := range o.cells {
				if i > 0 {
					text = append(text, ", "...)
				}
				if v, _ := cell.Eval(values); o.isBool {
					text = strconv.AppendBool(text, v != 0)
				} else {
					text = strconv.AppendInt(text, int64(v), 10)
				}
			}
			text = append(text, o.closing...)
		}
		return string(text), nil
	}
}
