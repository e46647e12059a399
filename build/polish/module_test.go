package polish

import (
	"bytes"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func output(t *testing.T, env []string, name string, args ...string) string {
	t.Helper()
	cmd := exec.CommandContext(t.Context(), name, args...)
	cmd.Env = append([]string{}, env...)
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", cmd, err, out)
	}
	return strings.TrimSpace(string(out))
}

func TestAPolishedProgramDoesTheSame(t *testing.T) {
	path := filepath.Join(t.TempDir(), "flow.wasm")
	output(t, append(os.Environ(), "GOOS=js", "GOARCH=wasm"), "go", "build", "-o", path, "./testdata/flow")
	runner := filepath.Join(output(t, os.Environ(), "go", "env", "GOROOT"), "lib", "wasm", "wasm_exec_node.js")
	run := func() string { return output(t, []string{"PATH=" + os.Getenv("PATH")}, "node", runner, path) }
	want := run()

	plain, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	polished, err := Module(plain)
	if err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, polished, 0o600); err != nil {
		t.Fatal(err)
	}
	if got := run(); got != want || !strings.Contains(got, "nil pointer") {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
	if _, err := Module(bytes.ReplaceAll(plain, []byte(knownGo), []byte("go1.99"))); err == nil || !strings.Contains(err.Error(), "go1.99") {
		t.Errorf("another Go gave %v", err)
	}
	// If Go comes to lay out its functions in another way, they stay as they are, and this says so.
	throughTable := []byte{opLocalSet, pcLocal, opBranch}
	if before, after := bytes.Count(plain, throughTable), bytes.Count(polished, throughTable); 10*after >= before {
		t.Errorf("of %d jumps through the table, %d are left", before, after)
	}
}

func TestAnUnknownInstructionIsRefused(t *testing.T) {
	const returnCall, vector = 0x12, 0xfd
	for _, op := range []byte{returnCall, vector} {
		if _, err := straightenAll(appendSized([]byte{1}, []byte{0, op, 0, opEnd})); err == nil || !strings.Contains(err.Error(), "unknown") {
			t.Errorf("%#x gave %v", op, err)
		}
	}
}

// producers is the custom section in which Go's linker names itself.
func producers(version string) []byte {
	return appendSized([]byte{0}, appendSized([]byte("\x09producers\x01\x08language\x01\x02Go"), []byte(version+".0")))
}

func TestAnUnknownGoIsRefused(t *testing.T) {
	header := []byte("\x00asm\x01\x00\x00\x00")
	if _, err := Module(append(header, producers("go1.99")...)); err == nil || !strings.Contains(err.Error(), "built by go1.99") {
		t.Fatalf("got %v", err)
	}
	if _, err := Module(header); err == nil || !strings.Contains(err.Error(), "does not say which Go") {
		t.Fatalf("got %v", err)
	}
}
