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
  exclusions:
    presets: [std-error-handling]
    paths: [node_modules]
    rules:
      # These have the headings of sheets, in five languages.
      - { path: "format/sheet/|spellings_test", linters: [misspell] }
formatters:
  enable: [gofmt]
