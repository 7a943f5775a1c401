// The Node-API glue: picks kernels by CPU, checks each operand against its array, and calls.
// FRAME_* and KERNEL_COUNT come from the generator. No libc is used.
#define NAPI_VERSION 8
#define BUILDING_NODE_EXTENSION
#include <node_api.h>
#ifdef _WIN32
#include "glue-windows.h"
#else
#define findNodeApi() 1
#endif

typedef int (*Kernel)(const double *frame, char *const *operands);
typedef struct { const char *name; const Kernel *byType[4]; int (*isSupported)(void); } InstructionSet;
typedef struct { char *data; size_t bytes; } Memory;
// What `bind` ties to a `run`.
typedef struct { const double *frame; Memory home; } Binding;

static const size_t ELEMENT_BYTES[4] = {8, 4, 16, 8};

#define DECLARE(set) extern const Kernel ltlt_##set##_float64[], ltlt_##set##_float32[], \
  ltlt_##set##_complex128[], ltlt_##set##_complex64[]
#define ENTRY(set, test) {#set, {ltlt_##set##_float64, ltlt_##set##_float32, \
  ltlt_##set##_complex128, ltlt_##set##_complex64}, test}

#ifdef __x86_64__
#include <cpuid.h>
DECLARE(avx512);
DECLARE(avx2);

// The CPU must have the features of leaf 7, and the system must save their registers.
static int hasFeatures(unsigned features, unsigned savedState) {
  const unsigned basic = bit_OSXSAVE | bit_AVX | bit_FMA;
  unsigned a, b, c, d;
  if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return 0;
  __asm__("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
  if ((a & savedState) != savedState) return 0;
  return __get_cpuid_count(7, 0, &a, &b, &c, &d) && (b & features) == features;
}
static int hasAvx2(void) { return hasFeatures(bit_AVX2 | bit_BMI2, 0x06); }
static int hasAvx512(void) {
  return hasFeatures(bit_BMI2 | bit_AVX512F | bit_AVX512DQ | bit_AVX512VL | bit_AVX512BW, 0xe6);
}
static const InstructionSet SETS[] = {ENTRY(avx512, hasAvx512), ENTRY(avx2, hasAvx2)};
#else
DECLARE(neon);
static int always(void) { return 1; }
static const InstructionSet SETS[] = {ENTRY(neon, always)};
#endif

#define SET_COUNT (sizeof SETS / sizeof SETS[0])

// Arrays that one thread has lent to its workers, for the length of one job.
#define LOAN_COUNT 4096
static struct { int isTaken; Memory memory; } loans[LOAN_COUNT];

static napi_value fail(napi_env env, const char *message) {
  napi_throw_range_error(env, 0, message);
  return 0;
}

static napi_value integer(napi_env env, int value) {
  napi_value result = 0;
  napi_create_int32(env, value, &result);
  return result;
}

static int readArray(napi_env env, napi_value value, Memory *memory) {
  // Where any view passes for a buffer, this is the faster way: it does not search for the type.
  bool isBuffer = false;
  napi_is_buffer(env, value, &isBuffer);
  if (isBuffer) return napi_get_buffer_info(env, value, (void **)&memory->data, &memory->bytes) == napi_ok;
  napi_typedarray_type type;
  size_t length;
  void *data;
  if (napi_get_typedarray_info(env, value, &type, &length, &data, 0, 0) != napi_ok) return 0;
  memory->data = data;
  memory->bytes = length * (type == napi_float64_array ? 8 : type == napi_float32_array || type == napi_int32_array ? 4 : 1);
  return 1;
}

static int readLoan(size_t ticket, Memory *memory) {
  if (ticket >= LOAN_COUNT) return 0;
  if (!__atomic_load_n(&loans[ticket].isTaken, __ATOMIC_ACQUIRE)) return 0;
  *memory = loans[ticket].memory;
  return 1;
}

// In doubles, which cannot wrap around; each test fails on NaN.
static int isInside(const double *operand, size_t elements) {
  double rows = operand[FRAME_ROWS], columns = operand[FRAME_COLUMNS];
  double first = operand[FRAME_OFFSET], last = first;
  if (!(rows >= 0 && columns >= 0)) return 0;
  if (rows == 0 || columns == 0) return 1;
  double down = (rows - 1) * operand[FRAME_ROW_STRIDE];
  double across = (columns - 1) * operand[FRAME_COLUMN_STRIDE];
  if (down < 0) first += down; else last += down;
  if (across < 0) first += across; else last += across;
  return first >= 0 && last < (double)elements;
}

// run(...arrays): each operand's source is its own index or an earlier operand's or, if there are no
// arrays, a ticket. A negative one stands for the binding's home.
static napi_value run(napi_env env, napi_callback_info info) {
  size_t given = FRAME_MAX_OPERANDS;
  napi_value values[FRAME_MAX_OPERANDS];
  Memory arrays[FRAME_MAX_OPERANDS];
  void *bound;
  napi_get_cb_info(env, info, &given, values, 0, &bound);
  const Binding *binding = bound;
  const double *frame = binding->frame;
  size_t set = frame[FRAME_INSTRUCTION_SET];
  size_t kernel = frame[FRAME_KERNEL], type = frame[FRAME_TYPE], count = frame[FRAME_OPERAND_COUNT];
  if (set >= SET_COUNT || kernel >= KERNEL_COUNT || type >= 4 || count > FRAME_MAX_OPERANDS ||
      given > FRAME_MAX_OPERANDS) {
    return fail(env, "ltlt: no such kernel");
  }
  char *operands[FRAME_MAX_OPERANDS];
  for (size_t k = 0; k < count; k++) {
    const double *operand = frame + FRAME_OPERANDS + k * FRAME_OPERAND_SIZE;
    long long source = operand[FRAME_SOURCE];
    Memory memory = binding->home;
    int isFound = 1;
    if (source >= 0 && given == 0) isFound = readLoan(source, &memory);
    else if (source == (long long)k) isFound = readArray(env, values[k], &memory);
    else if (source >= 0 && source < (long long)k) memory = arrays[source];
    else isFound = source < 0;
    arrays[k] = memory;
    if (!isFound || !isInside(operand, memory.bytes / ELEMENT_BYTES[type])) {
      return fail(env, "ltlt: an operand reaches outside its array");
    }
    operands[k] = memory.data + (long long)operand[FRAME_OFFSET] * ELEMENT_BYTES[type];
  }
  return integer(env, SETS[set].byType[type][kernel](frame, operands));
}

static napi_value onlyArgument(napi_env env, napi_callback_info info) {
  size_t count = 1;
  napi_value value;
  napi_get_cb_info(env, info, &count, &value, 0, 0);
  return value;
}

// lend(array): a ticket, or -1 if all are taken.
static napi_value lend(napi_env env, napi_callback_info info) {
  Memory memory;
  if (!readArray(env, onlyArgument(env, info), &memory)) return fail(env, "ltlt: not an array");
  for (int ticket = 0; ticket < LOAN_COUNT; ticket++) {
    if (__atomic_exchange_n(&loans[ticket].isTaken, 1, __ATOMIC_ACQ_REL)) continue;
    loans[ticket].memory = memory;
    return integer(env, ticket);
  }
  return integer(env, -1);
}

// borrow(ticket): a buffer on the lent memory, which it does not keep alive. Electron refuses this.
static napi_value borrow(napi_env env, napi_callback_info info) {
  uint32_t ticket = LOAN_COUNT;
  Memory memory;
  napi_value buffer;
  napi_get_value_uint32(env, onlyArgument(env, info), &ticket);
  if (!readLoan(ticket, &memory) ||
      napi_create_external_arraybuffer(env, memory.data, memory.bytes, 0, 0, &buffer) != napi_ok) {
    return fail(env, "ltlt: cannot borrow");
  }
  return buffer;
}

static napi_value reclaim(napi_env env, napi_callback_info info) {
  uint32_t ticket = LOAN_COUNT;
  napi_get_value_uint32(env, onlyArgument(env, info), &ticket);
  if (ticket >= LOAN_COUNT) return fail(env, "ltlt: no such ticket");
  loans[ticket].memory.bytes = 0;
  __atomic_store_n(&loans[ticket].isTaken, 0, __ATOMIC_RELEASE);
  return 0;
}

#ifdef __linux__
#ifdef __x86_64__
enum { MADVISE = 28, SCHED_YIELD = 24 };
static void systemCall(long number, long a, long b, long c) {
  __asm__ volatile("syscall" : "+a"(number) : "D"(a), "S"(b), "d"(c) : "rcx", "r11", "memory");
}
#else
enum { MADVISE = 233, SCHED_YIELD = 124 };
static void systemCall(long number, long a, long b, long c) {
  register long x0 __asm__("x0") = a, x1 __asm__("x1") = b;
  register long x2 __asm__("x2") = c, x8 __asm__("x8") = number;
  __asm__ volatile("svc 0" : "+r"(x0) : "r"(x1), "r"(x2), "r"(x8) : "memory");
}
#endif
#endif

// Huge pages make first touches cheap and spare the TLB in a walk along a row. Only a hint.
static void adviseHugePages(Memory memory) {
#ifdef __linux__
  const long page = 2 << 20, hugePageAdvice = 14;
  long start = ((long)memory.data + page - 1) & -page;
  long length = (((long)memory.data + (long)memory.bytes) & -page) - start;
  if (length > 0) systemCall(MADVISE, start, length, hugePageAdvice);
#endif
}

// giveWay(): lets another thread have this core, if one is waiting for it. Only a hint.
static napi_value giveWay(napi_env env, napi_callback_info info) {
#ifdef __linux__
  systemCall(SCHED_YIELD, 0, 0, 0);
#endif
  return 0;
}

// prepare(array, alignment): readies fresh memory, and returns the bytes up to its first aligned one.
static napi_value prepare(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value values[2];
  Memory memory;
  uint32_t alignment = 1;
  napi_get_cb_info(env, info, &count, values, 0, 0);
  if (!readArray(env, values[0], &memory)) return fail(env, "ltlt: not an array");
  napi_get_value_uint32(env, values[1], &alignment);
  adviseHugePages(memory);
  return integer(env, (int)(-(long long)memory.data & (alignment - 1)));
}

// bind(frame, home?): a `run` that reads this frame, has the array `home` at hand, and keeps both
// alive. Looking up an array costs more than a small kernel does.
static napi_value bind(napi_env env, napi_callback_info info) {
  size_t count = 2;
  napi_value values[2], buffer, function;
  Memory frame, home = {0, 0};
  Binding *binding;
  napi_get_cb_info(env, info, &count, values, 0, 0);
  if (!readArray(env, values[0], &frame) || frame.bytes < FRAME_SIZE * sizeof(double) ||
      (count > 1 && !readArray(env, values[1], &home)) ||
      napi_create_arraybuffer(env, sizeof *binding, (void **)&binding, &buffer) != napi_ok) {
    return fail(env, "ltlt: bad frame");
  }
  *binding = (Binding){(const double *)frame.data, home};
  napi_create_function(env, "run", NAPI_AUTO_LENGTH, run, binding, &function);
  napi_set_named_property(env, function, "frame", values[0]);
  napi_set_named_property(env, function, "home", values[1]);
  napi_set_named_property(env, function, "binding", buffer);
  return function;
}

static void export(napi_env env, napi_value exports, const char *name, napi_callback body) {
  napi_value function;
  napi_create_function(env, name, NAPI_AUTO_LENGTH, body, 0, &function);
  napi_set_named_property(env, exports, name, function);
}

// Also exports the number of each instruction set that this CPU has, under its name.
NAPI_MODULE_EXPORT napi_value napi_register_module_v1(napi_env env, napi_value exports) {
  if (!findNodeApi()) return exports;
  for (size_t k = 0; k < SET_COUNT; k++) {
    if (SETS[k].isSupported()) napi_set_named_property(env, exports, SETS[k].name, integer(env, k));
  }
  export(env, exports, "bind", bind);
  export(env, exports, "lend", lend);
  export(env, exports, "borrow", borrow);
  export(env, exports, "reclaim", reclaim);
  export(env, exports, "prepare", prepare);
  export(env, exports, "giveWay", giveWay);
  return exports;
}
