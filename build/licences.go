package main

import (
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
)

// writeLicences gathers Leeway's licence, and those of all that is built into its scripts and its module.
func writeLicences() error {
	folders, err := builtIn()
	if err != nil {
		return err
	}
	var text strings.Builder
	for _, name := range slices.Concat([]string{"Leeway"}, slices.Sorted(maps.Keys(folders))) {
		paths, _ := filepath.Glob(filepath.Join(folders[name], "[Ll][Ii][Cc][Ee][Nn][CcSs][Ee]*"))
		if paths == nil {
			return fmt.Errorf("%s has no file with its licence", name)
		}
		licence, err := os.ReadFile(paths[0])
		if err != nil {
			return err
		}
		fmt.Fprintf(&text, "# %s\n\n%s\n\n", name, strings.TrimSpace(string(licence)))
	}
	return os.WriteFile(dist+"/licences.txt", []byte(text.String()), 0o644)
}

// builtIn has the folder of each package and module, by its name.
func builtIn() (map[string]string, error) {
	list := exec.Command("go", "list", "-deps", "-f", `{{if .Standard}}Go {{.Root}}{{else if not .Module.Main}}{{.Module.Path}} {{.Module.Dir}}{{end}}`, "./wasm")
	list.Env = append(os.Environ(), "GOOS=js", "GOARCH=wasm")
	modules, err := list.Output()
	if err != nil {
		return nil, err
	}
	folders := map[string]string{}
	for line := range strings.Lines(string(modules)) {
		if name, folder, found := strings.Cut(strings.TrimSpace(line), " "); found {
			folders[name] = folder
		}
	}
	// Some distributions move Go's licence away. That of its own modules is the same.
	if _, err := os.Stat(filepath.Join(folders["Go"], "LICENSE")); err != nil {
		folders["Go"] = filepath.Join(folders["Go"], "src", "vendor", "golang.org", "x", "text")
	}
	var read struct{ Inputs map[string]any }
	scripts := api.Build(api.BuildOptions{
		EntryPoints: []string{"site/workbench/app.ts", "site/workbench/unpack.ts"}, Bundle: true, Metafile: true, Outdir: dist, Format: api.FormatESModule,
		Plugins: []api.Plugin{filesAsText()}, Loader: map[string]api.Loader{".wasm": api.LoaderEmpty},
	})
	if err := json.Unmarshal([]byte(scripts.Metafile), &read); err != nil {
		return nil, fmt.Errorf("the list of scripts: %w %v", err, scripts.Errors)
	}
	for path := range read.Inputs {
		if parts := strings.Split(path, "/"); parts[0] == "node_modules" {
			name := strings.Join(parts[1:2+strings.Count(parts[1], "@")], "/")
			folders[name] = filepath.Join("node_modules", name)
		}
	}
	return folders, nil
}
