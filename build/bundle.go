package main

import (
	"encoding/json"
	"errors"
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

// bundleScripts bundles the worker first, as the library and the site each carry it as text.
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
	source, err := json.Marshal(string(worker[0].Contents))
	if err != nil {
		return err
	}
	_, err = bundle(api.BuildOptions{
		EntryPointsAdvanced: []api.EntryPoint{{InputPath: "jsbridge/leeway.ts", OutputPath: "leeway"}, {InputPath: "site/app.ts", OutputPath: "site"}},
		Format:              api.FormatESModule,
		Define:              map[string]string{"WORKER_SOURCE": string(source)},
		Plugins:             []api.Plugin{examplesAsText()},
		Outdir:              dist,
		Write:               true,
	})
	return err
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

// examplesAsText keeps the examples as they are written, so that their line numbers hold.
func examplesAsText() api.Plugin {
	return api.Plugin{Name: "examples", Setup: func(build api.PluginBuild) {
		build.OnLoad(api.OnLoadOptions{Filter: `[/\\]site[/\\]examples[/\\]`}, func(args api.OnLoadArgs) (api.OnLoadResult, error) {
			text, err := os.ReadFile(args.Path)
			return api.OnLoadResult{Contents: new(string(text)), Loader: api.LoaderText}, err
		})
	}}
}

func minifyPage() error {
	minifier := minify.New()
	minifier.Add("text/html", &html.Minifier{KeepDocumentTags: true, KeepEndTags: true})
	minifier.AddFunc("text/css", css.Minify)
	minifier.AddFunc("image/svg+xml", svg.Minify)
	for _, file := range []struct{ source, mediaType string }{
		{"index.html", "text/html"}, {"site/page.css", "text/css"}, {"site/icon.svg", "image/svg+xml"},
	} {
		text, err := os.ReadFile(file.source)
		if err != nil {
			return err
		}
		if text, err = minifier.Bytes(file.mediaType, text); err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(dist, filepath.Base(file.source)), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}
