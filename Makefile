LUA_VERSION ?= 5.4
BUILD ?= build/$(LUA_VERSION)
CFLAGS ?= -O2
SOURCES := $(wildcard csrc/*/*.c)
OBJECTS := $(SOURCES:csrc/%.c=$(BUILD)/objects/%.o)

$(BUILD)/logic/core.so: $(OBJECTS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -shared -o $@ $^ -lm

$(BUILD)/objects/%.o: csrc/%.c
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -std=c99 -Wall -Wextra -pedantic -fPIC -MMD -Icsrc -I/usr/include/lua$(LUA_VERSION) -c -o $@ $<

-include $(OBJECTS:.o=.d)
