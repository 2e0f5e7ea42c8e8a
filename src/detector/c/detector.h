/* An EEG detector from Electrode Studio. It is C99 in single precision, and uses no heap. card.md describes it. */
#ifndef DETECTOR_H
#define DETECTOR_H

#include <stdint.h>

#include "model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* All that the detector writes to. Make it static, as it may be too large for a stack. Its fields are private. */
typedef struct {
  int32_t sample, is_full, samples_to_score, phase, frame, window, recent, recent_count;
  uint32_t steps;
  float samples_uv[DETECTOR_CHANNELS][DETECTOR_RATE_HZ];
  float spectra[DETECTOR_CHANNELS][2 * DETECTOR_BINS];
  float work[2 * DETECTOR_TURNS];
  float density[DETECTOR_BINS];
  /* Windows overlap, so several are being summed at any time. */
  float sums[DETECTOR_OPEN_WINDOWS][DETECTOR_TOKENS][DETECTOR_SUMS];
#if DETECTOR_BROAD_BANDS
  float courses[DETECTOR_TOKENS][DETECTOR_BROAD_BANDS][DETECTOR_FRAMES];
#endif
  float measures[DETECTOR_SUMS];
  float features[DETECTOR_TOKENS * DETECTOR_INPUTS];
#if DETECTOR_WIDTH
  float scaled[DETECTOR_INPUTS], hidden[DETECTOR_MOST_UNITS], row[DETECTOR_WIDTH], normed[DETECTOR_WIDTH];
  float logits[DETECTOR_TOKENS + 1][DETECTOR_HEADS], values[DETECTOR_TOKENS + 1][DETECTOR_WIDTH];
#endif
  float scores[DETECTOR_SMOOTHING_STEPS];
} detector_state;

typedef struct {
  /* The window ends DETECTOR_WINDOW_SECONDS + step * DETECTOR_STEP_SECONDS after the reset. */
  uint32_t step;
  /* That window's own score. */
  float score;
  /* 1 while the mean of the latest scores is at or above the threshold, and otherwise 0. */
  int alarm;
  /* The network's input, [DETECTOR_TOKENS][DETECTOR_INPUTS]. It holds until the next score. */
  const float *features;
} detector_result;

extern const char *const detector_channel_names[DETECTOR_CHANNELS];

/* Call this before the first sample, and after each gap in the signal. */
void detector_reset(detector_state *state);

/*
 * Takes one sample of each channel, in microvolts, DETECTOR_RATE_HZ times a second. Returns 1 if it has filled `result`,
 * and otherwise 0. Give NAN for a lost sample, and the one before it is used again.
 *
 * Most calls only store the sample. Two in each second measure a frame, and one in each step also runs the network, so
 * call it from a task that reads a queue, and not from the converter's interrupt.
 */
int detector_push(detector_state *state, const float *sample_uv, detector_result *result);

#ifdef __cplusplus
}
#endif

#endif
