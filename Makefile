# See CONTRIBUTING.md for the targets.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
BUILD ?= build

VERSION := $(shell sed -n 's/^.define XOXA_VERSION "\(.*\)"/\1/p' xoxa.h)
SONAME := libxoxa.so.1
LIBRARY := libxoxa.so.$(VERSION)
SOURCES := go.mod go.sum capi/exports.map capi/late_start.ld Makefile \
	$(shell find . -path './.*' -prune -o \( -name '*.go' -o -name '*.[chs]' \) ! -name '*_test.go' ! -path './build/*' -print)

# scripts/setup.sh puts there what the system lacks.
export PATH := $(CURDIR)/.tools/go/bin:$(CURDIR)/.tools/bin:$(PATH)

ifeq ($(STATIC),1)
STATIC_CFLAGS := -DXOXA_STATIC_EXPAT
STATIC_LDFLAGS := -l:libexpat.a
STATIC_TAGS := -tags xoxa_static
endif

# Go's cache does not see what pkg-config answers, so the flags repeat it.
GO_BUILD = CGO_CFLAGS="$${CGO_CFLAGS:--O2 -g} $$(pkg-config --cflags expat) $(STATIC_CFLAGS)" \
	CGO_LDFLAGS="$${CGO_LDFLAGS:--O2 -g} $$(pkg-config --libs-only-L expat) $(STATIC_LDFLAGS)" \
	go build $(STATIC_TAGS) $(GO_BUILD_FLAGS)
export GOFLAGS := $(shell go env GOFLAGS 2>/dev/null) -trimpath

.PHONY: all demo test test-go test-c test-sanitized test-readme test-checked test-slow test-install test-builds test-expats \
	test-arm64 test-arm test-api lint fuzz bench install uninstall dist deb clean FORCE

all: $(BUILD)/xoxa $(BUILD)/libxoxa.so $(BUILD)/man/xoxa.1

# This causes a rebuild when the choice of Expat changes. A plain "make install" keeps what was built.
LINKAGE = $(STATIC):$(PKG_CONFIG_PATH)
$(BUILD)/linkage: FORCE
	@mkdir -p $(BUILD)
	@test -f $@ -a "$(LINKAGE)$(filter install,$(MAKECMDGOALS))" = :install || \
		{ echo "$(LINKAGE)" | cmp -s - $@ || echo "$(LINKAGE)" >$@; }

$(BUILD)/xoxa: $(SOURCES) $(BUILD)/linkage
	@scripts/setup.sh build
	@echo building $@ && $(GO_BUILD) -o $@ ./cmd/xoxa
	@touch $@

# capi/launch.c explains the linker script and the two wrapped functions.
# The unwinder needs --eh-frame-hdr, which musl-gcc leaves out.
LINKER_FLAGS := -Wl,-soname,$(SONAME) -Wl,--version-script=$(CURDIR)/capi/exports.map \
	-Wl,-T,$(CURDIR)/capi/late_start.ld -Wl,--wrap=sigaction,--wrap=pthread_attr_init -Wl,--eh-frame-hdr

# The old library goes first, since Go does not notice a change in the linker's files.
$(BUILD)/libxoxa.so: $(SOURCES) $(BUILD)/linkage
	@scripts/setup.sh build
	@rm -f $(BUILD)/$(LIBRARY) $@
	@echo building $@ && $(GO_BUILD) -buildmode=c-shared -o $(BUILD)/$(LIBRARY) -ldflags '-extldflags "$(LINKER_FLAGS)"' ./capi
	@scripts/check-late-start.sh $(BUILD)/$(LIBRARY)
	@rm -f $(BUILD)/libxoxa*.h
	@ln -sf $(LIBRARY) $(BUILD)/$(SONAME) && ln -sf $(SONAME) $@

demo: $(BUILD)/xoxa
	@scripts/setup.sh demo
	@scripts/demo.sh $(BUILD)/xoxa

test: test-go test-c test-sanitized test-builds test-readme

test-go:
	@scripts/setup.sh test
	go test ./...

test-c: all
	@scripts/setup.sh test
	capi/tests/run.sh $(BUILD) $(BUILD)/xoxa

SANITIZE := -fsanitize=address,undefined -fno-sanitize-recover=all
test-sanitized: $(BUILD)/xoxa
	@scripts/setup.sh test
	CGO_CFLAGS="-O1 -g $(SANITIZE)" CGO_LDFLAGS="$(SANITIZE)" \
		$(MAKE) BUILD=$(BUILD)/sanitized GO_BUILD_FLAGS=-asan STATIC= $(BUILD)/sanitized/libxoxa.so
	SANITIZE="$(SANITIZE)" ROUNDS=100 capi/tests/run.sh $(BUILD)/sanitized $(BUILD)/xoxa

test-readme: all
	@scripts/setup.sh test
	scripts/test-readme.sh $(BUILD)

test-checked:
	@scripts/setup.sh test
	go test -race ./...
	GOEXPERIMENT=cgocheck2 go test . ./signature

test-slow:
	@scripts/setup.sh test
	XOXA_SLOW=1 go test -timeout 30m -run Slow .

test-install: dist deb
	@scripts/setup.sh install
	scripts/test-install.sh $(BUILD) $(VERSION)

test-builds: all
	@scripts/setup.sh builds
	scripts/test-builds.sh $(BUILD)

test-expats: all
	@scripts/setup.sh test
	scripts/test-expats.sh $(BUILD)

test-arm64 test-arm: test-%:
	@scripts/setup.sh $*
	scripts/test-cross.sh $(BUILD) $*

test-api:
	@scripts/setup.sh api
	scripts/test-api.sh

lint:
	@scripts/setup.sh lint
	scripts/lint.sh

FUZZTIME ?= 1m
fuzz:
	@scripts/setup.sh test
	scripts/fuzz.sh $(FUZZTIME)

bench: all
	@scripts/setup.sh bench
	go run ./internal/dev/bench -build $(BUILD) $(BENCHFLAGS) $(FILES)

$(BUILD)/man/xoxa.1: $(SOURCES)
	@scripts/setup.sh build
	@echo building $(BUILD)/man && mkdir -p $(BUILD)/man && go run -tags manpages ./cmd/xoxa manpages $(BUILD)/man

SHARE = $(DESTDIR)$(PREFIX)/share
COMPLETIONS = $(SHARE)/bash-completion/completions/xoxa $(SHARE)/zsh/site-functions/_xoxa \
	$(SHARE)/fish/vendor_completions.d/xoxa.fish

# What xoxa.pc says. "make dist" has the prefix follow the file.
PC_PREFIX ?= $(PREFIX)
PC_LIBDIR = $(patsubst $(PREFIX)/%,$${prefix}/%,$(LIBDIR))
# The CMake package finds the headers from its own folder, so it can be moved with them.
CMAKE_INCLUDEDIR = $(shell realpath -ms --relative-to=$(LIBDIR)/cmake/xoxa $(PREFIX)/include)
install: all
	install -D -m 755 $(BUILD)/xoxa $(DESTDIR)$(PREFIX)/bin/xoxa
	install -D -m 644 $(BUILD)/$(LIBRARY) $(DESTDIR)$(LIBDIR)/$(LIBRARY)
	ln -sf $(LIBRARY) $(DESTDIR)$(LIBDIR)/$(SONAME) && ln -sf $(SONAME) $(DESTDIR)$(LIBDIR)/libxoxa.so
	install -D -m 644 -t $(DESTDIR)$(PREFIX)/include xoxa.h capi/xoxa_compat.h
	install -D -m 644 -t $(SHARE)/man/man1 $(BUILD)/man/*.1
	sed 's|@PREFIX@|$(PC_PREFIX)|; s|@LIBDIR@|$(PC_LIBDIR)|; s|@VERSION@|$(VERSION)|' capi/xoxa.pc.in | \
		install -D -m 644 /dev/stdin $(DESTDIR)$(LIBDIR)/pkgconfig/xoxa.pc
	for file in xoxa-config.cmake xoxa-config-version.cmake; do \
		sed 's|@INCLUDEDIR@|$(CMAKE_INCLUDEDIR)|; s|@SONAME@|$(SONAME)|; s|@VERSION@|$(VERSION)|' capi/$$file.in | \
		install -D -m 644 /dev/stdin $(DESTDIR)$(LIBDIR)/cmake/xoxa/$$file || exit; done
	set -- $(COMPLETIONS) && for shell in bash zsh fish; do \
		$(BUILD)/xoxa completion $$shell | install -D -m 644 /dev/stdin "$$1" && shift || exit; done
	@if [ -z "$(DESTDIR)" ] && [ "$$(id -u)" = 0 ]; then ldconfig; fi

uninstall:
	rm -f $(DESTDIR)$(PREFIX)/bin/xoxa $(addprefix $(DESTDIR)$(PREFIX)/include/,xoxa.h xoxa_compat.h) $(COMPLETIONS) \
		$(addprefix $(DESTDIR)$(LIBDIR)/,$(LIBRARY) $(SONAME) libxoxa.so pkgconfig/xoxa.pc) \
		$(addprefix $(DESTDIR)$(LIBDIR)/cmake/xoxa/,xoxa-config.cmake xoxa-config-version.cmake) \
		$(SHARE)/man/man1/xoxa.1 $(SHARE)/man/man1/xoxa-*.1

DIST = xoxa-$(VERSION)-linux-$(shell uname -m)
dist: all
	rm -rf $(BUILD)/$(DIST)
	$(MAKE) install DESTDIR=$(BUILD)/ PREFIX=$(DIST) LIBDIR=$(DIST)/lib PC_PREFIX='$$$${pcfiledir}/../..'
	cp -r README.md docs $(BUILD)/$(DIST)
	tar -C $(BUILD) --owner=0 --group=0 -czf $(BUILD)/$(DIST).tar.gz $(DIST)
	rm -rf $(BUILD)/$(DIST)

deb: all
	@scripts/setup.sh deb
	MAKE="$(MAKE)" scripts/deb.sh $(BUILD) $(VERSION)

clean:
	rm -rf $(BUILD)
