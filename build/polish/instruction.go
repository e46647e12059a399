package polish

import "fmt"

// Opcodes, from the specification's binary format.
const (
	opUnreachable  = 0x00
	opBlock        = 0x02
	opLoop         = 0x03
	opIf           = 0x04
	opEnd          = 0x0b
	opBranch       = 0x0c
	opBranchIf     = 0x0d
	opBranchTable  = 0x0e
	opReturn       = 0x0f
	opCall         = 0x10
	opCallIndirect = 0x11
	opLocalGet     = 0x20
	opLocalSet     = 0x21
	opGlobalGet    = 0x23
	opGlobalSet    = 0x24
	opFirstLoad    = 0x28
	opLastStore    = 0x3e
	opConstant     = 0x41
	opLongConstant = 0x42
	opFloat        = 0x43
	opDouble       = 0x44
	opFirstNumeric = 0x45
	opLastNumeric  = 0xc4
	opExtended     = 0xfc

	// noResult is the type of a block that leaves nothing on the stack.
	noResult = 0x40
)

// These stand for branches out of a basic block, whose depths are known only once the blocks are laid out.
const (
	opJump = 0x100 + iota
	opJumpIf
	opUnwind
	opUnwindIf
)

type instruction struct {
	op int
	// operand is the last of its immediates or, for a jump, the basic block that it leads to.
	operand int
	code    []byte
}

// instruction reads one, and reports whether it is of a kind that Go's compiler puts in a basic block.
func (c *cursor) instruction() (in instruction, known bool) {
	start, immediates := *c, 0
	switch in.op = int(c.take(1)[0]); {
	case in.op == opFloat:
		c.take(4)
	case in.op == opDouble:
		c.take(8)
	case in.op == opCallIndirect, opFirstLoad <= in.op && in.op <= opLastStore:
		immediates = 2
	case opBlock <= in.op && in.op <= opIf, in.op == opBranch, in.op == opBranchIf, in.op == opCall,
		opLocalGet <= in.op && in.op <= opGlobalSet, opLastStore < in.op && in.op <= opLongConstant:
		immediates = 1
	case in.op == opExtended:
		const lastTruncation, memoryCopy, memoryFill = 7, 10, 11
		kind := c.number()
		if immediates = map[int]int{memoryCopy: 2, memoryFill: 1}[kind]; immediates == 0 && kind > lastTruncation {
			return in, false
		}
	case !isBare(in.op):
		return in, false
	}
	for range immediates {
		in.operand = c.number()
	}
	in.code = start[:len(start)-len(*c)]
	return in, true
}

// isBare reports whether an opcode has no immediates.
func isBare(op int) bool {
	const nop, otherwise, drop, choose = 0x01, 0x05, 0x1a, 0x1b
	switch op {
	case opUnreachable, nop, otherwise, opEnd, opReturn, drop, choose:
		return true
	}
	return opFirstNumeric <= op && op <= opLastNumeric
}

// checkInstructions refuses a function that has any that this package does not know, as it might jump or keep state.
func checkInstructions(body cursor) error {
	for body.skipLocals(); len(body) > 0; {
		if body.skip(opBranchTable) {
			for range body.number() + 1 {
				body.number()
			}
		} else if in, known := body.instruction(); !known {
			return fmt.Errorf("the instruction %#x is unknown", in.op)
		}
	}
	return nil
}

func (c *cursor) skipLocals() {
	for range c.number() {
		c.number()
		c.take(1)
	}
}
