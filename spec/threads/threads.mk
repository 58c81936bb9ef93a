# `make threads`: two Lua states in two threads, under ThreadSanitizer.
.PHONY: threads

threads: $(BUILD)/two_states
	TSAN_OPTIONS=halt_on_error=1 $< spec/threads/workload.lua

$(BUILD)/two_states: spec/threads/two_states.c $(AMALGAM)
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) -O1 -g -fsanitize=thread -pthread $(LUA_CFLAGS) -o $@ $^ $(LUA_LIBS)
