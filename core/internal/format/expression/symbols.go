package expression

import (
	"slices"

	"github.com/leeway-solver/leeway/core/internal/base/fault"
	"github.com/leeway-solver/leeway/core/internal/model"
)

// Learn makes a variable's named values known to the parser.
func (p *Parser) Learn(symbols []string) {
	for _, s := range symbols {
		if _, known := p.codes[s]; !known {
			p.codes[s] = len(p.symbols)
			p.symbols = append(p.symbols, s)
		}
	}
}

// Rank is the position of a named value in a variable's list, or -1 if only other variables have it.
// If none has it, Rank complains.
func (p *Parser) Rank(x int, symbol string) (rank int, complaint string) {
	v := p.builder.Variable(x)
	if _, known := p.codes[symbol]; !known {
		return -1, fault.Unknown("value", symbol, v.Symbols)
	}
	return slices.Index(v.Symbols, symbol), ""
}

// Code is an expression for a symbolic variable that is equal wherever the names are equal.
func (p *Parser) Code(x int) *model.Expr {
	lookup := model.Apply(model.Lookup, model.Ref(x))
	for _, s := range p.builder.Variable(x).Symbols {
		lookup.Table = append(lookup.Table, p.codes[s])
	}
	return lookup
}

func (p *parse) symbolsOf(o operand) []string {
	if o.expr == nil || o.expr.Op != model.Var || o.ranked {
		return nil
	}
	return p.builder.Variable(o.expr.Value).Symbols
}

// sides gives integers that compare as the operands do. Named values have their list's order.
func (p *parse) sides(left, right operand, equalityOnly bool) (a, b *model.Expr) {
	ours, theirs := p.symbolsOf(left), p.symbolsOf(right)
	switch {
	case ours == nil && theirs != nil && left.expr == nil:
		b, a = p.sides(right, left, equalityOnly)
		return a, b
	case ours != nil && right.expr == nil:
		rank, complaint := p.Rank(left.expr.Value, right.symbol)
		if rank < 0 && !equalityOnly {
			complaint = fault.Unknown("value", right.symbol, ours)
		}
		if complaint != "" {
			p.failAt(right.offset, "%s", complaint)
		}
		return left.expr, model.Number(rank)
	case ours == nil || theirs == nil:
		return p.integer(left), p.integer(right)
	case slices.Equal(ours, theirs):
		return left.expr, right.expr
	case !equalityOnly:
		p.failAt(left.offset, "these variables list different values, so they have no common order")
	}
	return p.Code(left.expr.Value), p.Code(right.expr.Value)
}
