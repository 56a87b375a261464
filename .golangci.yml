version: "2"
linters:
  default: standard
  enable: [errorlint, gocritic, lll, misspell, unconvert]
  settings:
    gocritic:
      disable-all: true
      enabled-checks: [initClause]
    lll:
      line-length: 120
      tab-width: 4
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
