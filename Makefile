# `make demo` and `make test` set up all that they need, in .venv and .build.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
BUILD := $(CURDIR)/.build
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' pyproject.toml)
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := $(BUILD)/tools/$(APIDIFF_VERSION)/apidiff
GOLANGCI_VERSION := v2.12.2
GOLANGCI := $(BUILD)/tools/$(GOLANGCI_VERSION)/golangci-lint
SHELL_SCRIPTS := $(filter-out %.R,$(wildcard .ci/*)) capi/build.sh $(wildcard r/configure* r/cleanup*)
STRICT_C := -Wall -Wextra -pedantic -Werror

LIBRARY_SOURCES := go.mod go.sum $(shell find bindings capi core include -type f \
	! -name '*_test.go' ! -path '*/testdata/*' ! -path '*/tests/*')
LIBRARY := python/gowci/libgowci.so
RESTLESS := $(BUILD)/restless/libgowci.so
LINK := -Lpython/gowci -Wl,-rpath,$(CURDIR)/python/gowci -lgowci -lm -pthread
BUILDER := go run ./capi/builder
QUICK := $(BUILD)/quick
R_PACKAGE := $(BUILD)/gowci_$(VERSION).tar.gz
R_TEST_OPTIONS := load_package = "installed", reporter = "check"
R_STAGE := $(BUILD)/r-stage
R_LIBRARY := $(BUILD)/r-library
R_INSTALLED := $(R_LIBRARY)/gowci/DESCRIPTION
export R_LIBS := $(QUICK)
# r/configure would otherwise compile everything afresh at each install.
export GOCACHE := $(shell go env GOCACHE)
export GOMODCACHE := $(shell go env GOMODCACHE)

.PHONY: demo test test-release quick-r lint lint-go lint-r lint-python lint-c test-go test-c test-python test-r \
	test-api test-go-builds test-cross check-r test-installed test-platforms docs bench calibrate dist wheels \
	instructions generate figures system-packages cross-compilers emulators real-data clean

demo: .venv/demo $(LIBRARY)
	$(BIN)/python python/examples/demo.py

# Every feature, in all four languages. The longest parts come first, so that both cores stay busy.
test: .venv/dev $(GOLANGCI) $(RESTLESS) quick-r
	$(MAKE) --no-print-directory --jobs=2 --output-sync=target --old-file=quick-r --old-file=system-packages \
		test-python test-r lint test-go test-c

# What a release needs besides: other builds, the packages, the tutorials, the site and other platforms.
test-release:
	for part in test-api test-go-builds test-cross check-r test-installed docs test-platforms; do \
		$(MAKE) --no-print-directory $$part || exit 1; \
	done

# The R package as it stands, with the library that is already built.
quick-r: $(LIBRARY) | system-packages
	rm -rf $(QUICK) && mkdir -p $(QUICK)/source/inst/lib $(QUICK)/source/tools/go
	cd r && cp -R DESCRIPTION NAMESPACE R inst src $(QUICK)/source
	cp -R include $(QUICK)/source/tools/go && cp $(LIBRARY) $(QUICK)/source/inst/lib
	R CMD INSTALL --no-byte-compile --library=$(QUICK) $(QUICK)/source >$(QUICK)/log 2>&1

# ---- Set-up

$(LIBRARY): $(LIBRARY_SOURCES)
	capi/build.sh $@

# This build moves the stack at each of gowci's function calls, so Go checks every pointer that they hold.
$(RESTLESS): $(LIBRARY_SOURCES)
	go build -buildmode=c-shared -gcflags='gowci/...=-N -l -d=maymorestack=runtime.mayMoreStackMove' -o $@ ./capi

.venv/demo: pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable '.[all]'
	touch $@

.venv/dev: .venv/demo
	$(BIN)/pip install --quiet --editable '.[all,dev]'
	touch $@

.venv/docs .venv/studies .venv/wheels: .venv/dev
	$(BIN)/pip install --quiet --editable '.[all,dev,$(@F)]'
	touch $@

system-packages:
	.ci/system-packages

cross-compilers emulators real-data:
	.ci/system-packages $@

$(APIDIFF):
	GOBIN=$(@D) go install golang.org/x/exp/cmd/apidiff@$(APIDIFF_VERSION)

$(GOLANGCI):
	GOBIN=$(@D) go install github.com/golangci/golangci-lint/v2/cmd/golangci-lint@$(GOLANGCI_VERSION)

# The tarball is built from a copy of r/ that holds the Go modules too, so that it installs offline.
$(R_PACKAGE): $(LIBRARY_SOURCES) $(shell find r -type f ! -name '*.o' ! -name '*.so') | system-packages
	rm -rf $(R_STAGE) && mkdir -p $(R_STAGE) && cp -RL r $(R_STAGE)/gowci
	$(BUILDER) -vendor $(R_STAGE)/vendor -notices $(R_STAGE)/gowci/tools/NOTICES.txt
	tar -czf $(R_STAGE)/gowci/tools/vendor.tar.gz -C $(R_STAGE) vendor
	cd $(BUILD) && R CMD build $(R_STAGE)/gowci

$(R_INSTALLED): $(R_PACKAGE)
	mkdir -p $(R_LIBRARY)
	R CMD INSTALL --library=$(R_LIBRARY) $<

# Rewrites the kernels' assembly and the R help pages from their sources.
generate: | system-packages
	go generate ./core/...
	Rscript -e 'roxygen2::roxygenise("r", load_code = "source")'

# ---- Checks

lint: lint-r lint-go lint-python lint-c

lint-go: $(GOLANGCI)
	! gofmt -l bindings capi core | grep .
	CGO_CFLAGS='-O2 -Wall -Werror' go vet ./...
	go vet -tags noasm ./core/...
	$(GOLANGCI) run ./...
	cd core/internal/kernel/_generate && go vet ./... && $(GOLANGCI) run ./...
	.ci/check-generated

lint-python: .venv/dev
	$(BIN)/ruff check python docs
	$(BIN)/ruff format --check python docs
	$(BIN)/mypy

lint-r: quick-r
	Rscript .ci/lint.R

lint-c: | system-packages
	shellcheck $(SHELL_SCRIPTS)
	mkdir -p $(BUILD)/cgo
	cd capi && go tool cgo -objdir $(BUILD)/cgo -- -I../include $$(go list -f '{{join .CgoFiles " "}}')
	$(CC) -std=gnu11 $(STRICT_C) -fsyntax-only -Iinclude -isystem $(BUILD)/cgo capi/*.c
	$(CC) -std=gnu11 $(STRICT_C) -Wno-cast-function-type -fsyntax-only -Iinclude -Icapi/tests \
		$$(R CMD config --cppflags | sed 's/-I/-isystem /') r/src/*.c r/tests/testthat/*.c
	$(CC) -std=c99 $(STRICT_C) -fsyntax-only -x c include/*.h
	$(CXX) -std=c++11 $(STRICT_C) -fsyntax-only -x c++ include/*.h

test-api: $(APIDIFF)
	.ci/check-go-api $(APIDIFF)

test-go:
	go test ./...

test-go-builds:
	go test -timeout 30m -tags noasm ./...
	go test -timeout 30m -race ./...

test-c: $(LIBRARY) $(RESTLESS)
	mkdir -p $(BUILD)
	$(CC) -std=c99 $(STRICT_C) -Iinclude capi/tests/*.c -o $(BUILD)/c-tests $(LINK)
	$(BUILD)/c-tests
	$(CC) -std=c99 -Iinclude capi/tests/*.c -o $(BUILD)/restless/c-tests $(RESTLESS) -lm -pthread
	for test in $$($(BUILD)/c-tests --list | grep -E 'empty|arrow|misuse|by_name'); do \
		GOGC=1 GODEBUG=gccheckmark=1 $(BUILD)/restless/c-tests $$test || exit 1; \
	done
	for client in capi/tests/abi_*/client.c; do \
		$(CC) -std=c99 $(STRICT_C) $$client -o $(BUILD)/old-client $(LINK) && $(BUILD)/old-client || exit 1; \
	done

# The flags are such that test-platforms finds this work in Go's cache.
test-cross:
	GOOS=linux GOARCH=arm64 CGO_ENABLED=0 go vet ./core/...
	for target in darwin/amd64 darwin/arm64 windows/amd64; do \
		GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0 go build -buildmode=archive -trimpath ./core/... || exit 1; \
	done

# `make check-r` runs the same tests with 500 forks.
test-r: quick-r
	MAKEFLAGS= GOWCI_TEST_FORKS=20 Rscript -e 'testthat::test_dir("r/tests/testthat", package = "gowci", $(R_TEST_OPTIONS))'

test-python: .venv/dev $(LIBRARY) $(RESTLESS) quick-r
	$(BIN)/pytest --quiet -m 'not release'

# The empty repository keeps the check off the network. Debian lacks one suggested package, arrow.
check-r: $(R_PACKAGE)
	mkdir -p $(BUILD)/src/contrib && touch $(BUILD)/src/contrib/PACKAGES
	echo 'options(repos = "file://$(BUILD)")' >$(BUILD)/offline.R
	cd $(BUILD) && R_LIBS= _R_CHECK_FORCE_SUGGESTS_=false R_PROFILE_USER=$(BUILD)/offline.R R CMD check --no-manual $< \
		|| { tail -n 60 gowci.Rcheck/tests/*.fail; exit 1; }
	grep 'FAIL .* PASS' $(BUILD)/gowci.Rcheck/tests/testthat.Rout | tail -n 1
	! grep -E '^Status:.*(WARNING|ERROR)' $(BUILD)/gowci.Rcheck/00check.log

test-installed: .venv/dev $(LIBRARY) $(RESTLESS) $(R_INSTALLED) dist
	R_LIBS=$(R_LIBRARY) $(BIN)/pytest --quiet -m release

# The wheels, then arm64 under QEMU and Windows under Wine.
test-platforms: wheels | emulators system-packages
	timeout 30m $(BIN)/pytest --quiet python/platforms

docs: .venv/docs $(LIBRARY) | system-packages
	rm -rf docs/reference/generated $(BUILD)/site
	Rscript docs/reference/r_help.R r/man docs/reference/generated
	$(BIN)/sphinx-build --quiet --fail-on-warning docs $(BUILD)/site
	@echo Open $(BUILD)/site/index.html

# ---- Studies. Each rewrites its tables in docs/ when given WRITE=1.

bench: .venv/dev $(LIBRARY) quick-r
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BIN)/python python/benchmarks/bench.py $(if $(WRITE),--write) $(ONLY)

calibrate: .venv/studies $(LIBRARY) | real-data
	$(BIN)/python python/benchmarks/calibrate.py $(if $(WRITE),--write) $(ONLY)

instructions: .venv/dev | emulators
	$(BIN)/python python/platforms/instructions.py

figures: .venv/dev $(LIBRARY)
	MPLBACKEND=Agg $(BIN)/python python/examples/figures.py docs/figures

# ---- Packages

C_PACKAGE := gowci-$(VERSION)-$(shell go env GOOS)-$(shell go env GOARCH)

dist: .venv/dev $(LIBRARY) $(R_PACKAGE)
	rm -rf dist/gowci* $(BUILD)/python $(BUILD)/$(C_PACKAGE)
	$(BIN)/python -m build --outdir $(BUILD)/python >$(BUILD)/python.log
	PATH="$(BIN):$$PATH" auditwheel repair --wheel-dir dist $(BUILD)/python/*.whl
	cp $(BUILD)/python/*.tar.gz $(R_PACKAGE) dist
	mkdir -p $(BUILD)/$(C_PACKAGE)/lib/pkgconfig
	cp -r include LICENSE $(BUILD)/$(C_PACKAGE)
	$(BUILDER) -notices $(BUILD)/$(C_PACKAGE)/NOTICES.txt
	cp $(LIBRARY) $(BUILD)/$(C_PACKAGE)/lib
	sed 's/@VERSION@/$(VERSION)/' capi/gowci.pc.in >$(BUILD)/$(C_PACKAGE)/lib/pkgconfig/gowci.pc
	tar -czf dist/$(C_PACKAGE).tar.gz -C $(BUILD) $(C_PACKAGE)

# ONLY="linux-aarch64 ..." picks targets.
wheels: .venv/wheels | cross-compilers
	$(BIN)/python python/platforms/wheels.py $(ONLY)

clean:
	rm -rf .build .venv dist docs/reference/generated $(LIBRARY)
