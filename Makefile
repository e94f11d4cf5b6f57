# The release build: static, and without the parts of urfave/cli that only slow start-up.
RELEASE = CGO_ENABLED=0 go
FLAGS = -trimpath -buildvcs=auto -tags urfave_cli_no_docs -ldflags '-s -w'

SYSTEMS = linux darwin freebsd windows
TOOLS = $(CURDIR)/.tools
LINTER = github.com/golangci/golangci-lint/v2/cmd/golangci-lint@v2.15.0
RELEASER = github.com/goreleaser/goreleaser/v2@v2.17.0
ACTIONLINT = github.com/rhysd/actionlint/cmd/actionlint@v1.7.12
ACT = github.com/nektos/act@v0.2.89
# The last release, against which start-up is timed.
RELEASED = ab195ad
FUZZTIME = 1m

.PHONY: build install test test-quick test-units test-scripts test-compat test-portable test-windows test-action test-accuracy lint generate fuzz accuracy bench snapshot release

build:
	$(RELEASE) build $(FLAGS) -o retry .

install:
	$(RELEASE) install $(FLAGS) .

# The race detector needs a C compiler.
test:
	go test -count=1 $(if $(filter 1,$(shell go env CGO_ENABLED)),-race) ./...

# For use while editing: the unit tests and the scripts in testscripts/, without the race detector.
# Go skips a package that has not changed since its tests last succeeded.
test-quick:
	$(MAKE) --no-print-directory -j2 test-units test-scripts

test-units:
	go test $$(go list ./... | grep -v /testscripts)

test-scripts:
	go test ./testscripts -run '^TestScripts$$'

# Compares the working tree with every release. It needs the whole git history, and sqlite3.
# COMPAT_SEED and COMPAT_CASES choose other scenarios, and COMPAT_CANDIDATE a ready binary.
test-compat:
	go test -count=1 -parallel 8 -tags compat ./testscripts/compat

# The end-to-end suite with the paths of macOS and FreeBSD, as far as Linux can run them.
test-portable:
	go test -count=1 -tags portable ./testscripts ./internal/process ./internal/stream ./internal/replay ./internal/capture

# Every package's Windows tests, under Debian's Wine: apt-get install wine wine64 binutils. amd64 only.
test-windows:
	.ci/wine ./...

# Runs .github/workflows/action.yml under act, with no Docker and no network. Linux only.
test-action: $(TOOLS)/act
	ACT=$(TOOLS)/act go test -count=1 ./testscripts -run TestActionUnderAct

# The part of "make accuracy" that takes under two minutes.
test-accuracy: build
	go run ./accuracy -retry ./retry -quick

lint: $(TOOLS)/golangci-lint $(TOOLS)/actionlint
	$(TOOLS)/actionlint
	shellcheck -x install.sh action/*.sh .ci/run .ci/wine testscripts/compat/probe.sh
	test -z "$$(gofmt -l . | tee /dev/stderr)"
	go mod tidy -diff
	for system in $(SYSTEMS); do \
		export GOOS=$$system CGO_ENABLED=0; \
		go build ./... && go vet ./... && $(TOOLS)/golangci-lint run || exit; \
	done
	go vet -tags portable ./... && $(TOOLS)/golangci-lint run --build-tags portable
	go vet -tags compat ./testscripts/compat && $(TOOLS)/golangci-lint run --build-tags compat ./testscripts/compat

generate:
	go test ./internal/cli -run TestGeneratedFilesAreCurrent -update

# "context deadline exceeded" with no failing input is a race in Go's fuzzer; a count avoids it: FUZZTIME=1000000x.
fuzz:
	for package in $$(go list ./...); do \
		for target in $$(go test -list '^Fuzz' $$package | grep '^Fuzz'); do \
			go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) $$package || exit; \
		done; \
	done

# Measures --classify against real tools. Linux only. ONLY picks tools: ONLY='pip git'.
accuracy: build
	go run ./accuracy -retry ./retry $(ONLY)

# Debian's retry is unpacked, not installed, since it has the same name. ONLY picks parts: ONLY='start history'.
bench: build $(TOOLS)/released
	$(RELEASE) build $(FLAGS) -o $(TOOLS)/ ./bench/...
	-cd $(TOOLS) && test -d debian || { apt-get download retry && dpkg -x retry_*.deb debian; }
	$(TOOLS)/bench -retry ./retry -released $(TOOLS)/released -floor $(TOOLS)/floor -debian $(TOOLS)/debian/usr/bin/retry $(ONLY)

snapshot: $(TOOLS)/goreleaser
	$(TOOLS)/goreleaser check
	$(TOOLS)/goreleaser release --snapshot --clean

# Builds the artifacts of the current tag in dist/; the release workflow publishes them.
release: $(TOOLS)/goreleaser
	$(TOOLS)/goreleaser release --clean

$(TOOLS)/released: Makefile
	source=$$(mktemp -d) && trap 'rm -r "$$source"' EXIT && git archive $(RELEASED) | tar -xC "$$source" && \
		$(RELEASE) build -C "$$source" $(FLAGS) -o $@ .

$(TOOLS)/actionlint: Makefile
	GOBIN=$(TOOLS) go install $(ACTIONLINT)

$(TOOLS)/act: Makefile
	GOBIN=$(TOOLS) go install $(ACT)

$(TOOLS)/golangci-lint: Makefile
	GOBIN=$(TOOLS) go install $(LINTER)

$(TOOLS)/goreleaser: Makefile
	GOBIN=$(TOOLS) go install $(RELEASER)
