/*
 * Runs the detector on qemu's mps2-an386, a Cortex-M4. It reads floats from samples.bin, and writes 32-bit words: each
 * step's score and alarm to results.bin, and what the run took to figures.bin.
 */
#include <string.h>

#include "detector.h"

extern uint32_t data_source[], data_start[], data_end[], bss_end[], flash_end[], stack_top[];

#define RAM_START 0x20000000u
#define UNTOUCHED 0xa5c3e187u
#define CPACR (*(volatile uint32_t *)0xe000ed88u)
/* Its control, its value and its reload. It counts down, and under -icount it goes by the instructions that have run. */
#define TIMER ((volatile uint32_t *)0x40000000u)
#define CALIBRATION_LOOPS 500000u

enum { OPEN = 1, WRITE = 5, READ = 6, EXIT = 0x18 };
enum { TO_READ = 1, TO_WRITE = 5 };
enum { FINISHED = 0x20026, FAILED = 0x20023 };

static uint32_t semihost(uint32_t call, uint32_t argument) {
  register uint32_t r0 __asm__("r0") = call;
  register uint32_t r1 __asm__("r1") = argument;
  __asm__ volatile("bkpt 0xab" : "+r"(r0) : "r"(r1) : "memory");
  return r0;
}

static uint32_t open_file(const char *name, uint32_t mode) {
  const uint32_t arguments[] = {(uint32_t)name, mode, strlen(name)};
  return semihost(OPEN, (uint32_t)arguments);
}

/* Returns how many bytes were left over. */
static uint32_t transfer(uint32_t call, uint32_t file, void *bytes, uint32_t length) {
  const uint32_t arguments[] = {file, (uint32_t)bytes, length};
  return semihost(call, (uint32_t)arguments);
}

static __attribute__((noinline)) void run(void) {
  static detector_state state;
  const uint32_t samples = open_file("samples.bin", TO_READ), results = open_file("results.bin", TO_WRITE);
  float sample_uv[DETECTOR_CHANNELS];
  uint32_t loops = CALIBRATION_LOOPS, longest = 0;
  TIMER[2] = TIMER[1] = 0xffffffffu;
  TIMER[0] = 1;
  uint32_t start = TIMER[1];
  __asm__ volatile("1: subs %0, #1\n bne 1b" : "+r"(loops) : : "cc");
  const uint32_t calibration = start - TIMER[1];

  detector_reset(&state);
  start = TIMER[1];
  while (transfer(READ, samples, sample_uv, sizeof sample_uv) == 0) {
    detector_result result;
    const uint32_t before = TIMER[1];
    const int has_score = detector_push(&state, sample_uv, &result);
    const uint32_t ticks = before - TIMER[1];
    if (ticks > longest) longest = ticks;
    if (!has_score) continue;
    float row[] = {result.score, (float)result.alarm};
    transfer(WRITE, results, row, sizeof row);
  }
  const uint32_t all = start - TIMER[1];

  const uint32_t *deepest = bss_end;
  while (*deepest == UNTOUCHED) deepest++;
  uint32_t figures[] = {2 * CALIBRATION_LOOPS, calibration, all, longest, sizeof state, (uint32_t)flash_end,
                        (uint32_t)bss_end - RAM_START + (uint32_t)stack_top - (uint32_t)deepest};
  transfer(WRITE, open_file("figures.bin", TO_WRITE), figures, sizeof figures);
}

void reset(void) {
  uint32_t *stack;
  CPACR |= 0xfu << 20;
  __asm__ volatile("dsb\n isb\n mov %0, sp" : "=r"(stack));
  memcpy(data_start, data_source, (uint32_t)data_end - (uint32_t)data_start);
  memset(data_end, 0, (uint32_t)bss_end - (uint32_t)data_end);
  for (volatile uint32_t *word = bss_end; word < stack; word++) *word = UNTOUCHED;
  run();
  semihost(EXIT, FINISHED);
}

static void fault(void) { semihost(EXIT, FAILED); }

__attribute__((section(".vectors"), used)) static const struct {
  uint32_t *stack;
  void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
