package main

import (
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/evanw/esbuild/pkg/api"
	"github.com/tdewolff/minify/v2"
	"github.com/tdewolff/minify/v2/css"
	"github.com/tdewolff/minify/v2/html"
	"github.com/tdewolff/minify/v2/svg"
)

// bundleScripts bundles the worker first, as the library, the site and the widget each carry it as text.
func bundleScripts() error {
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		return err
	}
	worker, err := bundle(api.BuildOptions{
		EntryPoints: []string{"jsbridge/worker.ts"},
		Format:      api.FormatIIFE,
		Alias:       map[string]string{"go-runtime": filepath.Join(strings.TrimSpace(string(goroot)), "lib", "wasm", "wasm_exec.js")},
		Banner:      map[string]string{"js": "/* Includes wasm_exec.js: Copyright 2018 The Go Authors, BSD-3-Clause. */"},
	})
	if err != nil {
		return err
	}
	source, _ := json.Marshal(string(worker[0].Contents)) // a string always can be
	whole := []api.EntryPoint{{InputPath: "jsbridge/leeway.ts", OutputPath: "leeway"}, {InputPath: "site/workbench/app.ts", OutputPath: "site"}}
	// The widget fetches its editor and the examples only if it needs them.
	split := []api.EntryPoint{
		{InputPath: "site/widget/widget.ts", OutputPath: "widget"}, {InputPath: "site/widget/embed.ts", OutputPath: "embed"}, {InputPath: "site/markdown/blocks.ts", OutputPath: "blocks"},
	}
	for _, options := range []api.BuildOptions{
		{EntryPointsAdvanced: whole},
		{EntryPointsAdvanced: split, Splitting: true, ChunkNames: "widget-[hash]"},
		{EntryPoints: []string{"site/markdown/markdown-it.ts", "site/markdown/remark.ts"}},
		{EntryPoints: []string{"site/serve.ts"}, Platform: api.PlatformNode, Banner: map[string]string{"js": "#!/usr/bin/env node"}},
	} {
		options.Format, options.Outdir, options.Write = api.FormatESModule, dist, true
		options.Define, options.Plugins = map[string]string{"WORKER_SOURCE": string(source)}, []api.Plugin{filesAsText()}
		if _, err := bundle(options); err != nil {
			return err
		}
	}
	return nil
}

func bundle(options api.BuildOptions) ([]api.OutputFile, error) {
	options.Bundle, options.Target = true, api.ES2022
	options.MinifyWhitespace, options.MinifyIdentifiers, options.MinifySyntax = true, true, true
	result := api.Build(options)
	if len(result.Errors) > 0 {
		return nil, errors.New(strings.Join(api.FormatMessages(result.Errors, api.FormatMessagesOptions{}), ""))
	}
	return result.OutputFiles, nil
}

// filesAsText imports what ends in ?text as it is written, so that the line numbers of examples hold.
func filesAsText() api.Plugin {
	return api.Plugin{Name: "text", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `.`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			if args.Suffix != "?text" {
				return api.OnLoadResult{}, nil
			}
			text, err := os.ReadFile(args.Path)
			return api.OnLoadResult{Contents: new(string(text)), Loader: api.LoaderText}, err
		})
	}}
}

// writeServiceWorker names its version after the files that it keeps, so that any change to them is an update.
func writeServiceWorker() error {
	files, version := []string{"index.html", "page.css", "icon.svg", "site.js", "leeway.wasm"}, sha256.New()
	for _, file := range files {
		content, err := os.ReadFile(filepath.Join(dist, file))
		if err != nil {
			return err
		}
		version.Write(content)
	}
	files[0] = "./" // some hosts redirect index.html there, and a redirected page cannot be served again
	list, _ := json.Marshal(files)
	compiler, _ := json.Marshal(compilerFiles())
	manifest, err := os.ReadFile(filepath.Join(compilerPackage, "package.json"))
	if err != nil {
		return err
	}
	_, err = bundle(api.BuildOptions{
		EntryPoints: []string{"site/workbench/sw.ts"}, Format: api.FormatIIFE, Outdir: dist, Write: true,
		Define: map[string]string{
			"FILES": string(list), "VERSION": fmt.Sprintf(`"%.8x"`, version.Sum(nil)),
			"COMPILER_FILES": string(compiler), "COMPILER_VERSION": fmt.Sprintf(`"minizinc %.4x"`, sha256.Sum256(manifest)),
		},
	})
	return err
}

func minified(path string) ([]byte, error) {
	minifier := minify.New()
	minifier.Add(".html", &html.Minifier{KeepDocumentTags: true, KeepEndTags: true})
	minifier.AddFunc(".css", css.Minify)
	minifier.AddFunc(".svg", svg.Minify)
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	return minifier.Bytes(filepath.Ext(path), text)
}

func minifyPages() error {
	for _, path := range []string{"index.html", "site/widget/embed.html", "site/page.css", "site/icon.svg"} {
		text, err := minified(path)
		if err == nil {
			err = os.WriteFile(filepath.Join(dist, filepath.Base(path)), text, 0o644)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
