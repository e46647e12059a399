// Package polish makes a WebAssembly module from Go's linker smaller and faster, without changing what it does.
package polish

import (
	"encoding/binary"
	"errors"
	"fmt"
	"regexp"
	"slices"
)

const (
	headerBytes = 8
	codeSection = 10
	dataSection = 11
)

// knownGo is the release of Go whose way of laying out functions this package has been checked against.
const knownGo = "go1.26"

// Module rewrites the code and the data of a module. It refuses one that it cannot be sure to understand.
func Module(module []byte) (polished []byte, err error) {
	if err := checkProducer(module); err != nil {
		return nil, err
	}
	rest := cursor(module)
	polished = slices.Clone(rest.take(headerBytes))
	for len(rest) > 0 && err == nil {
		id := rest.take(1)[0]
		section := rest.take(rest.number())
		switch id {
		case codeSection:
			section, err = straightenAll(section)
		case dataSection:
			section, err = joinSegments(section)
		}
		polished = appendSized(append(polished, id), section)
	}
	return polished, err
}

// checkProducer reads the version of Go from the section in which the linker names itself.
func checkProducer(module []byte) error {
	producer := regexp.MustCompile(`(?s)\x09producers.*?\x02Go.(go\d+\.\d+)`).FindSubmatch(module)
	if producer == nil {
		return errors.New("the module does not say which Go has built it")
	} else if version := string(producer[1]); version != knownGo {
		return fmt.Errorf("the module was built by %s, and build/polish knows only %s; build with GOTOOLCHAIN=%[2]s.0, or check it against the new compiler", version, knownGo)
	}
	return nil
}

// straightenAll rewrites a code section. A function of any other shape than the usual one stays as it is.
func straightenAll(section cursor) ([]byte, error) {
	count := section.number()
	code := appendNumber(nil, count)
	for i := range count {
		body := section.take(section.number())
		if err := checkInstructions(body); err != nil {
			return nil, fmt.Errorf("function %d: %w", i, err)
		}
		if f, ok := readFunction(body); ok {
			f.findLoops()
			body = f.write()
		}
		code = appendSized(code, body)
	}
	return code, nil
}

type cursor []byte

func (c *cursor) take(n int) (taken []byte) {
	taken, *c = (*c)[:n], (*c)[n:]
	return taken
}

// number reads a LEB128 number. Its value is right only if it is not negative.
func (c *cursor) number() int {
	value, width := binary.Uvarint(*c)
	if width < 0 { // ten bytes, with the sign
		width = binary.MaxVarintLen64
	}
	c.take(width)
	return int(value)
}

func appendNumber(to []byte, number int) []byte { return binary.AppendUvarint(to, uint64(number)) }

func appendSized(to, content []byte) []byte {
	return append(appendNumber(to, len(content)), content...)
}

// appendConstant writes i32.const. Its number is signed, so the last byte must leave the sign bit clear.
func appendConstant(to []byte, number int) []byte {
	for to = append(to, opConstant); number >= 0x40; number >>= 7 {
		to = append(to, byte(number)|0x80)
	}
	return append(to, byte(number))
}
