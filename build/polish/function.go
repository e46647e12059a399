package polish

import (
	"bytes"
	"slices"
)

// function is one that Go has compiled. So that a goroutine can resume after any call, Go wraps its basic blocks in a switch:
//
//	block $unwind
//	  loop $dispatch
//	    block … block  br_table on the local $pc  end  first basic block  end  second basic block …
//
// Every jump then sets $pc and goes round through the table, which hides the loops from the browser's compiler.
// Here a jump forward becomes a plain branch, and so does a jump back in a loop that makes no call.
type function struct {
	// prelude comes before the switch, and coda after its last basic block.
	prelude, coda []byte
	// table has the basic block for each value of $pc.
	table  []int
	blocks []basicBlock
	// order lists the blocks as they are to be written.
	order []int
}

type basicBlock struct {
	// code ends in a jump, even to the next block, unless it never gets to its end.
	code    []instruction
	sources []int
	// dispatched says that the table must lead here, and pc is a value for which it does.
	dispatched bool
	pc         int
	// position is its place in the order. If it heads a loop, loopLength counts the blocks of that.
	position, loopLength int
}

// pcLocal is the number of the local $pc.
const pcLocal = 0

// readFunction reports false for one that has no jumps, or is not of the usual shape.
func readFunction(body cursor) (*function, bool) {
	whole := body
	body.skipLocals()
	if !body.skip(opGlobalGet, 0, opLocalSet, 1) {
		return nil, false
	}
	body.skip(opBlock, noResult)
	f, count := &function{prelude: whole[:len(whole)-len(body)]}, 0
	if !body.skip(opLoop, noResult) {
		return nil, false
	}
	for body.skip(opBlock, noResult) {
		count++
	}
	if !body.skip(opLocalGet, pcLocal, opBranchTable) {
		return nil, false
	}
	for range body.number() + 1 {
		f.table = append(f.table, body.number())
	}
	f.blocks = make([]basicBlock, count)
	if !body.skip(opEnd) {
		return nil, false
	}
	for b := range count {
		if !f.readBlock(b, &body) {
			return nil, false
		}
	}
	f.coda = body
	f.connect()
	return f, true
}

func (c *cursor) skip(expected ...byte) (found bool) {
	*c, found = bytes.CutPrefix(*c, expected)
	return found
}

// readBlock reads a basic block, with the end that follows it.
func (f *function) readBlock(b int, body *cursor) bool {
	var code []instruction
	for nesting := 0; ; {
		in, known := body.instruction()
		switch in.op {
		case opBlock, opLoop, opIf:
			nesting++
		case opEnd:
			if nesting--; nesting < 0 {
				f.blocks[b].code = code
				return true
			} else if endsIn(code, opIf, opJump) {
				in, code = instruction{op: opJumpIf, operand: code[len(code)-1].operand}, code[:len(code)-2]
			}
		case opBranch, opBranchIf:
			if in.operand >= nesting {
				in.operand -= nesting + len(f.blocks) - 1 - b
				code, in, known = f.readExit(code, in, nesting > 0)
			}
		}
		if code = append(code, in); !known {
			return false
		}
	}
}

// readExit recognises a branch out of a basic block, whose operand is 0 for $dispatch and 1 for $unwind.
// It takes from the code what only served that branch.
func (f *function) readExit(code []instruction, in instruction, nested bool) (rest []instruction, exit instruction, known bool) {
	n := len(code)
	switch {
	case in.op == opBranch && in.operand == 0 && endsIn(code, opConstant, opLocalSet) && code[n-1].operand == pcLocal:
		return code[:n-2], instruction{op: opJump, operand: f.table[min(code[n-2].operand, len(f.table)-1)]}, true
	case in.op != opBranchIf || in.operand != 1:
		return code, in, false
	case nested && endsIn(code, opGlobalGet, opLocalSet):
		// Only a nil pointer or a full stack leads to such a call, and it never returns. So no value need outlive it.
		return code[:n-2], instruction{op: opUnwind}, true
	}
	return code, instruction{op: opUnwindIf}, true
}

func endsIn(code []instruction, penultimate, last int) bool {
	n := len(code)
	return n >= 2 && code[n-2].op == penultimate && code[n-1].op == last
}

// connect finds the ways into each block.
func (f *function) connect() {
	for pc, b := range slices.Backward(f.table) {
		f.blocks[b].pc = pc
	}
	f.blocks[0].dispatched = true
	for b := range f.blocks {
		block, last := &f.blocks[b], opEnd
		if len(block.code) > 0 {
			last = block.code[len(block.code)-1].op
		}
		switch {
		case last == opJump || last == opReturn || last == opUnreachable:
		case b+1 == len(f.blocks):
			block.code = append(block.code, instruction{code: []byte{opUnreachable}})
		default:
			block.code = append(block.code, instruction{op: opJump, operand: b + 1})
			// A goroutine resumes after a call. After recover it resumes before one, that of deferreturn.
			if last == opUnwindIf {
				block.dispatched, f.blocks[b+1].dispatched = true, true
			}
		}
		for _, in := range block.code {
			if in.op == opJump || in.op == opJumpIf {
				f.blocks[in.operand].sources = append(f.blocks[in.operand].sources, b)
			}
		}
		block.position, f.order = b, append(f.order, b)
	}
}
