// What the glue needs on Windows, in place of a C runtime and of node.lib.

__declspec(dllimport) void *GetModuleHandleW(const void *name);
__declspec(dllimport) void *GetProcAddress(void *module, const char *name);

// An import would name node.exe, but the program may be Electron, Bun or Deno. So the slots that
// the compiler calls through are ours, and are filled from whichever program is running.
#define EACH_FUNCTION(X) X(create_arraybuffer) X(create_function) X(create_int32) X(get_buffer_info) \
  X(get_cb_info) X(get_typedarray_info) X(get_value_uint32) X(is_buffer) \
  X(create_external_arraybuffer) X(set_named_property) X(throw_range_error)
#define SLOT(name) void *__imp_napi_##name;
#define FIND(name) if (!(__imp_napi_##name = GetProcAddress(program, "napi_" #name))) return 0;
EACH_FUNCTION(SLOT)

static int findNodeApi(void) {
  void *program = GetModuleHandleW(0);
  EACH_FUNCTION(FIND)
  return 1;
}

// Any code with floating point refers to this.
int _fltused;
