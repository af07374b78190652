version: "2"

linters:
  default: standard # errcheck, govet, ineffassign, staticcheck, unused
  enable:
    - bidichk
    - copyloopvar
    - depguard
    - durationcheck
    - errname
    - errorlint
    - forbidigo
    - gocheckcompilerdirectives
    - gocritic
    - godox
    - intrange
    - makezero
    - mirror
    - modernize
    - nilerr
    - nolintlint
    - reassign
    - revive
    - thelper
    - unconvert
    - unparam
    - usestdlibvars
    - usetesting
    - wastedassign
  settings:
    depguard:
      rules:
        planner-stands-alone:
          files: ["${base-path}/planner/**", "!$test"]
          deny:
            - { pkg: batchplan/xlsx, desc: imports run from internal to xlsx to planner }
            - { pkg: batchplan/internal, desc: imports run from internal to xlsx to planner }
            - { pkg: github.com/xuri/excelize, desc: only xlsx knows excelize }
        xlsx-knows-no-command:
          files: ["${base-path}/xlsx/**", "!$test"]
          deny:
            - { pkg: batchplan/internal, desc: imports run from internal to xlsx to planner }
        commands-know-no-excelize:
          files: ["${base-path}/internal/**", "!$test"]
          deny:
            - { pkg: github.com/xuri/excelize, desc: only xlsx knows excelize }
    errcheck:
      exclude-functions: # a message that cannot be shown cannot be reported either
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
    forbidigo:
      forbid:
        - { pattern: "^print(ln)?$", msg: left over from debugging }
    nolintlint:
      require-explanation: true
      require-specific: true
    thelper:
      benchmark: { begin: false }
      test: { begin: false }
      tb: { begin: false }
  exclusions:
    rules:
      - { path: _test\.go, linters: [unparam] }

formatters:
  enable: [gofmt]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

run:
  allow-parallel-runners: true
