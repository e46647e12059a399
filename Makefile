# Every target installs what it needs, given Go and Node. Tools go in .cache/ and node_modules/.

LINT_VERSION := 2.12.2
LINT_HOME := .cache/golangci-lint-$(LINT_VERSION)
LINT := $(LINT_HOME)/bin/golangci-lint
PACKAGES := node_modules/.package-lock.json
BUNDLERS := e2e/bundlers/$(PACKAGES)
ELSEWHERE := e2e/elsewhere/$(PACKAGES)
PEERS := bench/peers/$(PACKAGES)

# With one setting, all steps share what Go has compiled.
export GOFLAGS += -trimpath
# The linter's cache names files by their full paths, so two checkouts cannot share it.
export GOLANGCI_LINT_CACHE := $(abspath .cache/lint)

.PHONY: run build test compile lint test-go test-shipped test-browser test-browsers browser minizinc bench picture experiments clean

run: $(PACKAGES)
	go run ./build serve

build: $(PACKAGES)
	go run ./build
	go build -o bin/leeway ./cmd/leeway
	bin/leeway register bin

# In stages, so that nothing is compiled twice, and the browser tests have the machine to themselves.
test:
	$(MAKE) -j4 compile minizinc $(LINT) $(PACKAGES)
	$(MAKE) -j2 test-go test-shipped lint
	$(MAKE) test-browser

compile:
	go build ./...

lint: $(LINT) $(PACKAGES)
	$(LINT) run ./...
	GOOS=js GOARCH=wasm $(LINT) run ./jsbridge/... ./wasm/...
	npx biome ci --colors=off
	npx tsc --noEmit

# The linter includes go vet.
test-go:
	go test -vet=off ./...

# The seeded comparisons with brute force again, fewer of them, in the WebAssembly module as it ships.
test-shipped: build
	go test -vet=off -count=1 ./core -run 'BruteForce|Shipped' -shipped=$(abspath dist/leeway.js) -rapid.checks=60

test-browser: $(PACKAGES) browser
	npx playwright test --config e2e --grep-invert @slow

# The slow trials: Firefox and WebKit, bundlers, real sites of VitePress and Docusaurus, and the tests marked @slow. This needs Debian.
test-browsers: build $(BUNDLERS) $(ELSEWHERE) minizinc
	sh build/install-other-browsers.sh
	npx playwright test --config e2e/elsewhere
	npx playwright test --config e2e --grep @slow

bench: $(PACKAGES) $(PEERS) browser
	go build -o bin/leeway ./cmd/leeway
	npx playwright test --config bench --grep-invert picture

picture: $(PACKAGES) browser
	npx playwright test --config bench --grep picture

experiments:
	go run ./bench/papers

browser:
	sh build/install-browser.sh

# After the browser, as both may need apt.
minizinc: browser
	sh build/install-minizinc.sh

clean:
	rm -rf bin dist test-results

$(PACKAGES): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund

%/$(PACKAGES): %/package-lock.json
	cd $* && npm ci --no-audit --no-fund

# The linter takes minutes to compile, so a built one is taken where micromamba is at hand.
$(LINT):
	{ command -v micromamba && micromamba create -qy -p $(abspath $(LINT_HOME)) --override-channels -c conda-forge golangci-lint=$(LINT_VERSION); } || \
	  GOBIN=$(abspath $(@D)) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v$(LINT_VERSION)
