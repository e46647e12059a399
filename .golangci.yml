version: "2"
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gochecknoglobals
    - gocritic
    - gocyclo
    - misspell
    - nilerr
    - nolintlint
    - revive
    - unconvert
    - unparam
  settings:
    gocyclo:
      min-complexity: 22
    misspell:
      locale: UK
      # The words of the JSON format and of Go's own library.
      ignore-rules: [minimize, maximize, canceled, color, summarize]
    depguard:
      rules:
        core:
          files: ["**/core/**", "!$test"]
          deny:
            - { pkg: os, desc: the core is pure }
            - { pkg: syscall, desc: the core is pure }
            - { pkg: net, desc: the core is pure }
            - { pkg: regexp, desc: it is too large for the WebAssembly build }
        # The layers, from the top down. Each rule keeps one of them from all that lie below it.
        quiz:
          files: ["**/core/internal/{run,api,analysis,portfolio,textbook,method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/quiz, desc: it is a higher layer }]
        run:
          files: ["**/core/internal/{api,analysis,portfolio,textbook,method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/run, desc: it is a higher layer }]
        api:
          files: ["**/core/internal/{analysis,portfolio,textbook,method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/api, desc: it is a higher layer }]
        analysis:
          files: ["**/core/internal/{portfolio,textbook,method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/analysis, desc: it is a higher layer }]
        portfolio:
          files: ["**/core/internal/{textbook,method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/portfolio, desc: it is a higher layer }]
        textbook:
          files: ["**/core/internal/{method,goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/textbook, desc: it is a higher layer }]
        method:
          files: ["**/core/internal/{goal,cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/method, desc: it is a higher layer }]
        goal:
          files: ["**/core/internal/{cp,format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/goal, desc: it is a higher layer }]
        cp:
          files: ["**/core/internal/{format,measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/cp, desc: it is a higher layer }]
        format:
          files: ["**/core/internal/{measure,model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/format, desc: it is a higher layer }]
        measure:
          files: ["**/core/internal/{model,base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/measure, desc: it is a higher layer }]
        model:
          files: ["**/core/internal/{base}/**", "!$test"]
          deny: [{ pkg: github.com/leeway-solver/leeway/core/internal/model, desc: it is a higher layer }]
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      # These have the headings of sheets, in five languages.
      - { path: "format/sheet/|spellings_test", linters: [misspell] }
formatters:
  enable: [gofmt]
