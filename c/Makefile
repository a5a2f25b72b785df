# `make` builds the libraries, `make check` runs the examples, and `make install` copies all to PREFIX.
PREFIX ?= /usr/local
PROFILE ?= release
CARGO_TARGET_DIR ?= ../target
# The examples run behind this command, such as valgrind.
RUNNER ?=

built := $(abspath $(CARGO_TARGET_DIR))/$(if $(filter dev,$(PROFILE)),debug,$(PROFILE))
staged := $(built)/c
shared := $(if $(filter Darwin,$(shell uname)),dylib,so)
version := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
flags = $$(PKG_CONFIG_PATH="$(staged)/lib/pkgconfig" pkg-config $(1) allroots)
warnings := -Wall -Wextra -Werror -pedantic

.PHONY: libraries install check header

libraries:
	cargo build --profile $(PROFILE) --target-dir "$(CARGO_TARGET_DIR)"

install: libraries
	install -d "$(DESTDIR)$(PREFIX)/include" "$(DESTDIR)$(PREFIX)/lib/pkgconfig"
	install -m 644 allroots.h "$(DESTDIR)$(PREFIX)/include"
	install -m 644 "$(built)/liballroots_c.a" "$(built)/liballroots_c.$(shared)" "$(DESTDIR)$(PREFIX)/lib"
	sed 's|@PREFIX@|$(PREFIX)|; s|@VERSION@|$(version)|' allroots.pc.in >"$(DESTDIR)$(PREFIX)/lib/pkgconfig/allroots.pc"

# The C example takes the shared library, and the C++ example the static one.
check:
	$(MAKE) install PREFIX="$(staged)" DESTDIR=
	$(CC) -std=c99 $(warnings) examples/roots.c $(call flags,--cflags --libs) -Wl,-rpath,"$(staged)/lib" -lm -o "$(staged)/in_c"
	$(CXX) -std=c++17 $(warnings) examples/roots.cpp $(call flags,--cflags) "$(staged)/lib/liballroots_c.a" -lpthread -ldl -lm -o "$(staged)/in_cpp"
	$(RUNNER) "$(staged)/in_c"
	$(RUNNER) "$(staged)/in_cpp"

# This needs cbindgen 0.28 or later.
header:
	cbindgen --quiet --output allroots.h src/lib.rs --config cbindgen.toml
