package main

import (
	"bytes"
	"compress/gzip"
	"crypto/sha256"
	"encoding/base64"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/andybalholm/brotli"
	"github.com/evanw/esbuild/pkg/api"
)

// alphabet has 116 letters of ASCII, as seven of those hold six bytes. None is changed by an HTML parser or by a
// conversion of line ends. In base 64, the single file would be a seventh larger.
func alphabet() (letters []byte) {
	for letter := byte(1); len(letters) < 116; letter++ {
		if !strings.ContainsRune("\t\n\v\f\r\x1a\x1b <", rune(letter)) {
			letters = append(letters, letter)
		}
	}
	return letters
}

func asText(id string, data []byte) []byte {
	text, letters := fmt.Appendf(nil, `<script type="text/plain" id=%q data-bytes="%d">`, id, len(data)), alphabet()
	for chunk := range slices.Chunk(data, 6) {
		var padded [8]byte
		copy(padded[2:], chunk)
		var digits [7]byte
		for at, value := 6, binary.BigEndian.Uint64(padded[:]); at >= 0; at, value = at-1, value/uint64(len(letters)) {
			digits[at] = letters[value%uint64(len(letters))]
		}
		text = append(text, digits[:]...)
	}
	return append(text, "</script>"...)
}

// squeezed is a file of dist under Brotli. That takes many seconds for the solver, so the last outcome is kept.
func squeezed(name string) ([]byte, error) {
	data, err := os.ReadFile(filepath.Join(dist, name))
	if err != nil {
		return nil, err
	}
	sum, kept := sha256.Sum256(data), filepath.Join(".cache", name+".br")
	if earlier, err := os.ReadFile(kept); err == nil && bytes.HasSuffix(earlier, sum[:]) {
		return bytes.TrimSuffix(earlier, sum[:]), nil
	}
	var packed bytes.Buffer
	if err := pack(brotli.NewWriterOptions(&packed, brotli.WriterOptions{Quality: 10, LGWin: 24}), data); err != nil {
		return nil, err
	}
	return packed.Bytes(), errors.Join(os.MkdirAll(".cache", 0o755), os.WriteFile(kept, slices.Concat(packed.Bytes(), sum[:]), 0o644))
}

func pack(w io.WriteCloser, data []byte) error {
	_, err := w.Write(data)
	return errors.Join(err, w.Close())
}

// writeSingleFile writes the whole site as one page, which unpacks itself, and again with MiniZinc's compiler.
func writeSingleFile() error {
	letters, _ := json.Marshal(string(alphabet()))
	unpacker, err := bundle(api.BuildOptions{
		EntryPoints: []string{"site/workbench/unpack.ts"}, Format: api.FormatESModule, Define: map[string]string{"ALPHABET": string(letters)},
	})
	if err != nil {
		return err
	}
	var failures []error
	must := func(data []byte, err error) []byte {
		failures = append(failures, err)
		return data
	}
	var decoder bytes.Buffer
	failures = append(failures, pack(gzip.NewWriter(&decoder), must(os.ReadFile("node_modules/brotli-dec-wasm/pkg/brotli_dec_wasm_bg.wasm"))))
	head := fmt.Appendf(nil, `<link rel="icon" href="data:image/svg+xml;base64,%s"><style>%s</style></head>`,
		base64.StdEncoding.EncodeToString(must(os.ReadFile(dist+"/icon.svg"))), must(os.ReadFile(dist+"/page.css")))
	body := slices.Concat(asText("decoder", decoder.Bytes()), asText("site", must(squeezed("site.js"))), asText("solver", must(squeezed("leeway.wasm"))),
		[]byte(`<script type="module">`), unpacker[0].Contents, []byte("</script></body>"))
	page := bytes.Replace(must(minified("site/workbench/single.html")), []byte("</head>"), head, 1)
	for name, more := range map[string][]byte{"leeway.html": nil, "leeway-minizinc.html": must(compilerAsText())} {
		failures = append(failures, os.WriteFile(filepath.Join(dist, name), bytes.Replace(page, []byte("</body>"), slices.Concat(more, body), 1), 0o644))
	}
	return errors.Join(failures...)
}
