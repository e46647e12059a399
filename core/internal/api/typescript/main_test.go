package main

import (
	"os"
	"testing"
)

func TestTheCommittedOptionsAreUpToDate(t *testing.T) {
	if text, err := os.ReadFile("../../../../jsbridge/options.ts"); err != nil || string(text) != source() {
		t.Errorf("jsbridge/options.ts is out of date (%v); run make build, and commit it", err)
	}
}
