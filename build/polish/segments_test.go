package polish

import (
	"bytes"
	"errors"
	"slices"
	"testing"

	"pgregory.net/rapid"
)

func TestSegmentsHoldTheSameMemory(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var memory []byte
		for _, gap := range rapid.SliceOf(rapid.IntRange(0, 3*longGap)).Draw(t, "gaps") {
			memory = append(append(memory, make([]byte, gap)...), 1+byte(gap%255))
		}
		if got, err := memoryOf(segmentsOf(memory)); err != nil || !bytes.Equal(got, memory) {
			t.Fatalf("got %v, %v", got, err)
		}
	})
}

func TestNearSegmentsAreJoinedAndOtherSectionsKept(t *testing.T) {
	header, custom := []byte("\x00asm\x01\x00\x00\x00"), producers(knownGo)
	apart := []byte{dataSection, 15, 2, 0, opConstant, 0xc3, 0, opEnd, 1, 8, 0, opConstant, 0xc0, 0, opEnd, 1, 7}
	joined := []byte{dataSection, 11, 1, 0, opConstant, 0xc0, 0, opEnd, 4, 7, 0, 0, 8}
	if got, err := Module(slices.Concat(header, apart, custom)); err != nil || !bytes.Equal(got, slices.Concat(header, joined, custom)) {
		t.Fatalf("got %v, %v", got, err)
	}
}

func TestAPassiveSegmentIsRefused(t *testing.T) {
	if _, err := memoryOf([]byte{1, 1, 2, 7, 7}); !errors.Is(err, errLayout) {
		t.Fatalf("got %v", err)
	}
}
