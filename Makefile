# Builds the module into $(BUILD). docs/building.md describes the targets and the variables.

LUA_VERSION ?= 5.4
BUILD ?= build/$(LUA_VERSION)

# Debian's names for the interpreter, its library and its packages.
ifeq ($(LUA_VERSION),jit)
  LUA = luajit
  LUA_CFLAGS = -I/usr/include/luajit-2.1
  LUA_LIBS = -lluajit-5.1 -lm
  LUA_PACKAGES = luajit libluajit-5.1-dev
else
  LUA = lua$(LUA_VERSION)
  LUA_CFLAGS = -I/usr/include/lua$(LUA_VERSION)
  LUA_LIBS = -llua$(LUA_VERSION) -lm
  LUA_PACKAGES = lua$(LUA_VERSION) liblua$(subst 5.1,5.1-0,$(LUA_VERSION))-dev
endif
BUILD_PACKAGES = gcc libc6-dev $(LUA_PACKAGES)

# What LuaRocks compiles with on Linux.
ROCK_CFLAGS = -O2 -fPIC
CFLAGS ?= $(ROCK_CFLAGS)
WARNINGS = -std=c99 -Wall -Wextra -pedantic
LIBFLAG = -shared
COMPILE = $(CC) $(WARNINGS) $(CPPFLAGS) $(CFLAGS) -fPIC -Icsrc $(LUA_CFLAGS)

SOURCES := $(sort $(wildcard csrc/*/*.c))
HEADERS := $(sort $(wildcard csrc/*/*.h))
OBJECTS := $(SOURCES:csrc/%.c=$(BUILD)/objects/%.o)
MODULE := $(BUILD)/logic/core.so

# Whatever a recipe starts finds this checkout's module before any installed one.
export LUA
export LUA_PATH := $(CURDIR)/lua/?.lua;$(CURDIR)/lua/?/init.lua;$(CURDIR)/?.lua;;
export LUA_CPATH := $(abspath $(BUILD))/?.so;;
unexport LUA_PATH_5_3 LUA_PATH_5_4 LUA_CPATH_5_3 LUA_CPATH_5_4

MAKEFLAGS += --no-print-directory
.DELETE_ON_ERROR:
.PHONY: all run test clean always

all: $(MODULE)

$(MODULE): $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) $(LIBFLAG) -o $@ $(OBJECTS) -lm

$(BUILD)/objects/%.o: csrc/%.c $(BUILD)/objects/command
	@mkdir -p $(@D)
	$(COMPILE) -MMD -MP -c -o $@ $<

# Touched only when the compiler or its flags change, so that a folder never mixes two builds.
$(BUILD)/objects/command: always
	@mkdir -p $(@D)
	@echo '$(COMPILE)' | cmp -s - $@ || echo '$(COMPILE)' > $@

# These build in a second make, which starts only once the packages are there.
run:
	@.ci/need $(BUILD_PACKAGES)
	@$(MAKE) -s all
	$(LUA) docs/examples/family.lua

test:
	@.ci/need $(BUILD_PACKAGES) lua-busted
	@$(MAKE) -s all
	$(LUA) .ci/busted.lua $(BUSTED_FLAGS) $(SPECS)

clean:
	rm -rf build

-include $(OBJECTS:.o=.d)
-include $(wildcard spec/*/*.mk)
