//go:build js

// Command wasm is Leeway as a WebAssembly module. It starts the bridge, and nothing else.
package main

import "github.com/leeway-solver/leeway/jsbridge"

func main() { jsbridge.Serve() }
