# `make demo` and `make test` set up all that they need, in .venv and .build.
PYTHON ?= python3
BIN := $(CURDIR)/.venv/bin
BUILD := $(CURDIR)/.build
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' pyproject.toml)
APIDIFF_VERSION := v0.0.0-20261121134650-e1094eeca1b5
APIDIFF := $(BUILD)/tools/$(APIDIFF_VERSION)/apidiff
GOLANGCI_VERSION := v2.12.2
GOLANGCI := $(BUILD)/tools/$(GOLANGCI_VERSION)/golangci-lint
STRICT_C := -Wall -Wextra -pedantic -Werror

LIBRARY_SOURCES := go.mod go.sum $(shell find bindings capi core include -type f \
	! -name '*_test.go' ! -path '*/testdata/*' ! -path '*/tests/*')
LIBRARY := python/gowci/libgowci.so
RESTLESS := $(BUILD)/restless/libgowci.so
LINK := -Lpython/gowci -Wl,-rpath,$(CURDIR)/python/gowci -lgowci -lm -pthread
BUILDER := go run ./capi/builder
QUICK := $(BUILD)/quick
R_PACKAGE := $(BUILD)/gowci_$(VERSION).tar.gz
R_STAGE := $(BUILD)/r-stage
R_INSTALLED := $(BUILD)/r-library/gowci/DESCRIPTION
export R_LIBS := $(BUILD)/r-library
# r/configure would otherwise compile everything afresh at each install.
export GOCACHE := $(shell go env GOCACHE)
export GOMODCACHE := $(shell go env GOMODCACHE)

.PHONY: demo test quick quick-r lint test-api test-go test-c test-python test-r test-cross test-platforms bench \
	calibrate dist wheels instructions generate figures system-packages cross-compilers emulators clean
.NOTPARALLEL:

demo: .venv/demo $(LIBRARY)
	$(BIN)/python python/examples/demo.py

test: system-packages lint test-api test-go test-c test-cross test-r test-python

# For use between commits. It runs the main tests in each language, and leaves out the slow ones.
quick: .venv/dev test-c quick-r
	go test -short ./core ./core/present ./bindings/... ./capi
	R_LIBS=$(QUICK) Rscript -e 'testthat::test_dir("r/tests/testthat", "api", package = "gowci", load_package = "installed", reporter = "check")'
	$(BIN)/ruff check --quiet python
	$(BIN)/pytest --quiet -m 'not slow' $(addprefix python/tests/test_,api.py defaults.py design.py labels.py valleys.py)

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

.venv/wheels: .venv/dev
	$(BIN)/pip install --quiet --editable '.[all,dev,wheels]'
	touch $@

system-packages:
	.ci/system-packages

cross-compilers emulators:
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
	mkdir -p $(R_LIBS)
	R CMD INSTALL --library=$(R_LIBS) $<

# Rewrites the kernels' assembly and the R help pages from their sources.
generate: | system-packages
	go generate ./core/...
	Rscript -e 'roxygen2::roxygenise("r", load_code = "source")'

# ---- Checks

lint: .venv/dev $(GOLANGCI) $(R_INSTALLED)
	! gofmt -l bindings capi core | grep .
	CGO_CFLAGS='-O2 -Wall -Werror' go vet ./...
	go vet -tags noasm ./core/...
	$(GOLANGCI) run ./...
	cd core/internal/kernel/_generate && go vet ./... && $(GOLANGCI) run ./...
	.ci/check-generated
	$(BIN)/ruff check python
	$(BIN)/ruff format --check python
	$(BIN)/mypy
	Rscript -e 'lints <- lintr::lint_dir("r", pattern = "[.](R|Rmd)$$"); print(lints); quit(status = length(lints) > 0)'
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
	$(CC) -std=c99 $(STRICT_C) capi/tests/abi_1/client.c -o $(BUILD)/abi-1-client $(LINK)
	$(BUILD)/abi-1-client

# The flags are such that test-platforms finds this work in Go's cache.
test-cross:
	GOOS=linux GOARCH=arm64 CGO_ENABLED=0 go vet ./core/...
	for target in darwin/amd64 darwin/arm64 windows/amd64; do \
		GOOS=$${target%/*} GOARCH=$${target#*/} CGO_ENABLED=0 go build -buildmode=archive -trimpath ./core/... || exit 1; \
	done

# The empty repository keeps the check off the network. Debian lacks one suggested package, arrow.
test-r: $(R_PACKAGE)
	mkdir -p $(BUILD)/src/contrib && touch $(BUILD)/src/contrib/PACKAGES
	echo 'options(repos = "file://$(BUILD)")' >$(BUILD)/offline.R
	cd $(BUILD) && R_LIBS= _R_CHECK_FORCE_SUGGESTS_=false R_PROFILE_USER=$(BUILD)/offline.R R CMD check --no-manual $< \
		|| { tail -n 60 gowci.Rcheck/tests/*.fail; exit 1; }
	grep 'FAIL .* PASS' $(BUILD)/gowci.Rcheck/tests/testthat.Rout | tail -n 1
	! grep -E '^Status:.*(WARNING|ERROR)' $(BUILD)/gowci.Rcheck/00check.log

test-python: .venv/dev $(LIBRARY) $(RESTLESS) $(R_INSTALLED) dist
	$(BIN)/pytest

# The wheels, then arm64 under QEMU and Windows under Wine. It is not a part of `make test`.
test-platforms: wheels | emulators system-packages
	$(BIN)/pytest python/platforms

# ---- Studies. Each rewrites its tables in docs/ when given WRITE=1.

bench: .venv/dev $(LIBRARY) $(R_INSTALLED)
	env -u OPENBLAS_CORETYPE -u OPENBLAS_L2_SIZE $(BIN)/python python/benchmarks/bench.py $(if $(WRITE),--write) $(ONLY)

calibrate: .venv/dev $(LIBRARY) | system-packages
	$(BIN)/python python/benchmarks/calibrate.py $(if $(WRITE),--write) $(ONLY)

instructions: .venv/dev | emulators
	$(BIN)/python python/platforms/instructions.py

figures: .venv/demo $(LIBRARY)
	$(BIN)/python python/examples/figure.py docs/figure.png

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
	rm -rf .build .venv dist $(LIBRARY)
