# `make` builds the libraries with cargo. `make install` only copies, so it can run under sudo.
PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO_TARGET_DIR ?= ../target
BUILT ?= $(CARGO_TARGET_DIR)/release
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' ../Cargo.toml)

.PHONY: all install header

all:
	cargo build --locked --release --package radixon-c

$(BUILT)/libradixon.a:
	$(MAKE) all

install: $(BUILT)/libradixon.a
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(LIBDIR)/pkgconfig"
	install -m 644 include/radixon.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 "$(BUILT)/libradixon.a" "$(DESTDIR)$(LIBDIR)"
ifeq ($(shell uname),Darwin)
	install "$(BUILT)/libradixon.dylib" "$(DESTDIR)$(LIBDIR)"
else
	install "$(BUILT)/libradixon.so" "$(DESTDIR)$(LIBDIR)/libradixon.so.0"
	ln -sf libradixon.so.0 "$(DESTDIR)$(LIBDIR)/libradixon.so"
endif
	sed -e 's|@PREFIX@|$(abspath $(PREFIX))|' -e 's|@LIBDIR@|$(abspath $(LIBDIR))|' \
	    -e 's|@VERSION@|$(VERSION)|' radixon.pc.in >"$(DESTDIR)$(LIBDIR)/pkgconfig/radixon.pc"

header:
	cargo run --locked --quiet --package radixon-header >include/radixon.h.new
	mv include/radixon.h.new include/radixon.h
