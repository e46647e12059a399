package main

import (
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"html"
	"os"
	"path/filepath"
)

const compilerPackage, compilerLicences = "node_modules/minizinc", "minizinc-licences.txt"

// compilerFiles are fetched only for a model that needs MiniZinc's compiler.
func compilerFiles() []string {
	return []string{"minizinc-worker.js", "minizinc.wasm", "minizinc.data"}
}

const compilerNotice = `MiniZinc's compiler is here as the npm package minizinc has it, unchanged, under the Mozilla Public License 2.0, which follows.
Its source is at https://github.com/MiniZinc/libminizinc and https://github.com/MiniZinc/minizinc-js.

That build also holds solvers, which Leeway does not run. Their sources have their copyright notices and licences:
  Gecode, MIT: https://github.com/Gecode/gecode
  Chuffed, MIT: https://github.com/chuffed/chuffed
  HiGHS, MIT: https://github.com/ERGO-Code/HiGHS
  COIN-OR CBC, Eclipse Public License 2.0: https://github.com/coin-or/Cbc

`

func copyCompiler() error {
	licence, err := os.ReadFile(filepath.Join(compilerPackage, "LICENSE"))
	failures := []error{err, os.WriteFile(filepath.Join(dist, compilerLicences), append([]byte(compilerNotice), licence...), 0o644)}
	for _, name := range compilerFiles() {
		content, err := os.ReadFile(filepath.Join(compilerPackage, "dist", name))
		failures = append(failures, err, os.WriteFile(filepath.Join(dist, name), content, 0o644))
	}
	return errors.Join(failures...)
}

// compilerAsText is what the larger single file has more. It is under gzip, as Brotli would take a minute in every fresh build.
func compilerAsText() ([]byte, error) {
	licences, err := os.ReadFile(filepath.Join(dist, compilerLicences))
	text, failures := fmt.Appendf(nil, `<template id="minizinc-licences">%s</template>`, html.EscapeString(string(licences))), []error{err}
	for _, name := range compilerFiles() {
		var packed bytes.Buffer
		content, err := os.ReadFile(filepath.Join(dist, name))
		failures = append(failures, err, pack(gzip.NewWriter(&packed), content))
		text = append(text, asText(name, packed.Bytes())...)
	}
	return text, errors.Join(failures...)
}
