/* The features and the network. This file is the same for every detector: model.h and tables.h hold what differs. */
#include "detector.h"

#include <math.h>
#include <string.h>

#include "tables.h"

/* A frame lasts a second, and one starts every half second. */
#define HALF_SECOND ((DETECTOR_RATE_HZ + 1) / 2)
#define FRAMES_A_STEP (2 * DETECTOR_STEP_SECONDS)
#define PHASES (DETECTOR_OPEN_WINDOWS * FRAMES_A_STEP)
/* A frame's measures are its bands' log powers, then four moments, then its rhythms' shares of the power. */
#define FIRST_RHYTHM (DETECTOR_BANDS + 4)

/* The Fourier transform, in place, of `size` pairs of a real and an imaginary part. */
static void transform(float *data, int32_t size) {
  for (int32_t i = 1, j = 0; i < size; i++) {
    int32_t bit = size >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const float re = data[2 * i], im = data[2 * i + 1];
      data[2 * i] = data[2 * j];
      data[2 * i + 1] = data[2 * j + 1];
      data[2 * j] = re;
      data[2 * j + 1] = im;
    }
  }
  for (int32_t half = 1; half < size; half *= 2) {
    for (int32_t k = 0; k < half; k++) {
      const float *turn = turns + k * (DETECTOR_TURNS / half);
      const float cosine = turn[0], sine = turn[1];
      for (int32_t at = k; at < size; at += 2 * half) {
        float *a = data + 2 * at, *b = a + 2 * half;
        const float re = b[0] * cosine - b[1] * sine, im = b[0] * sine + b[1] * cosine;
        b[0] = a[0] - re;
        b[1] = a[1] - im;
        a[0] += re;
        a[1] += im;
      }
    }
  }
}

/* The spectrum of a channel's last second, scaled so that a bin's squared size is a density. */
static void take_spectrum(detector_state *state, int32_t channel) {
  const float *ring = state->samples_uv[channel];
  /* Taking the first sample off at once keeps an amplifier's offset from costing digits. */
  const float offset = ring[state->sample];
  float *work = state->work, mean = 0.0f;
  memset(work, 0, 2 * DETECTOR_FFT_SIZE * sizeof(float));
  for (int32_t i = 0, at = state->sample; i < DETECTOR_RATE_HZ; i++) {
    work[2 * i] = ring[at] - offset;
    mean += work[2 * i];
    if (++at == DETECTOR_RATE_HZ) at = 0;
  }
  mean /= (float)DETECTOR_RATE_HZ;
  for (int32_t i = 0; i < DETECTOR_RATE_HZ; i++) work[2 * i] = (work[2 * i] - mean) * taper[i];
  transform(work, DETECTOR_FFT_SIZE);
  memcpy(state->spectra[channel], work, sizeof state->spectra[channel]);
}

/* The bands come first, then the broad bands, then the rhythms. */
static float band_power(const float *density, int32_t band) {
  const float *bin = density + band_first_bins[band];
  float power = FLOOR;
  for (int32_t i = band_starts[band]; i < band_starts[band + 1]; i++) power += band_shares[i] * *bin++;
  return power;
}

#if DETECTOR_RHYTHMS
/* From the spectrum in `work` to the log kurtosis and the skewness of the waveform's fast steps, and of its slow ones. */
static void measure_steps(float *work, float *moments) {
  /* One transform gives both, as its real and its imaginary part. It runs forward on the mirrored bins. */
  work[0] = work[1] = 0.0f;
  memset(work + 2 * (STEP_BINS + 1), 0, 2 * (STEP_SIZE - STEP_BINS - 1) * sizeof(float));
  for (int32_t bin = 1; bin <= STEP_BINS; bin++) {
    const float *lag = step_factors + 4 * bin;
    float *down = work + 2 * bin, *up = work + 2 * (STEP_SIZE - bin);
    const float fast_re = down[0] * lag[0] - down[1] * lag[1], fast_im = down[0] * lag[1] + down[1] * lag[0];
    const float slow_re = down[0] * lag[2] - down[1] * lag[3], slow_im = down[0] * lag[3] + down[1] * lag[2];
    up[0] = fast_re - slow_im;
    up[1] = fast_im + slow_re;
    down[0] = fast_re + slow_im;
    down[1] = slow_re - fast_im;
  }
  transform(work, STEP_SIZE);
  for (int32_t kind = 0; kind < 2; kind++) {
    float squares = FLOOR, cubes = 0.0f, fourths = 0.0f;
    for (int32_t i = kind; i < 2 * STEP_SIZE; i += 2) squares += work[i] * work[i];
    /* Scaling first keeps fourth powers within a float's range. */
    const float scale = 1.0f / sqrtf(squares);
    for (int32_t i = kind; i < 2 * STEP_SIZE; i += 2) {
      const float step = work[i] * scale, square = step * step;
      cubes += square * step;
      fourths += square * square;
    }
    moments[2 * kind] = logf(STEP_POINTS * fourths + FLOOR);
    moments[2 * kind + 1] = cubes * sqrtf(STEP_POINTS);
  }
}
#endif

static void measure_token(detector_state *state, int32_t token) {
  float *work = state->work, *density = state->density, *measures = state->measures;
  memset(work, 0, 2 * DETECTOR_BINS * sizeof(float));
  for (int32_t term = token_starts[token]; term < token_starts[token + 1]; term++)
    for (int32_t i = 0; i < 2 * DETECTOR_BINS; i++) work[i] += term_weights[term] * state->spectra[term_channels[term]][i];
  for (int32_t bin = 0; bin < DETECTOR_BINS; bin++)
    density[bin] = work[2 * bin] * work[2 * bin] + work[2 * bin + 1] * work[2 * bin + 1];

  for (int32_t band = 0; band < DETECTOR_BANDS; band++) measures[band] = logf(band_power(density, band));
#if DETECTOR_BROAD_BANDS
  for (int32_t band = 0; band < DETECTOR_BROAD_BANDS; band++)
    state->courses[token][band][state->frame] = logf(band_power(density, DETECTOR_BANDS + band));
#endif
#if DETECTOR_RHYTHMS
  float total = 0.0f;
  measure_steps(work, measures + DETECTOR_BANDS);
  for (int32_t i = 0; i < DETECTOR_RHYTHMS; i++)
    total += measures[FIRST_RHYTHM + i] = band_power(density, DETECTOR_BANDS + DETECTOR_BROAD_BANDS + i);
  for (int32_t i = 0; i < DETECTOR_RHYTHMS; i++) measures[FIRST_RHYTHM + i] /= total;
#endif
}

/* Adds the last second to each window that it is part of. A window starts from nothing, so no error outlasts it. */
static void measure_frame(detector_state *state) {
  for (int32_t channel = 0; channel < DETECTOR_CHANNELS; channel++) take_spectrum(state, channel);
  for (int32_t token = 0; token < DETECTOR_TOKENS; token++) {
    measure_token(state, token);
    for (int32_t window = 0; window < DETECTOR_OPEN_WINDOWS; window++) {
      const int32_t age = (state->phase + PHASES - window * FRAMES_A_STEP) % PHASES;
      float *sums = state->sums[window][token];
      if (age == 0) memset(sums, 0, DETECTOR_SUMS * sizeof(float));
      if (age < DETECTOR_FRAMES)
        for (int32_t i = 0; i < DETECTOR_SUMS; i++) sums[i] += state->measures[i];
    }
  }
  state->phase = (state->phase + 1) % PHASES;
  state->frame = (state->frame + 1) % DETECTOR_FRAMES;
}

/* Each band's mean log power, each broad band's log spread and then log change, and six measures of the waveform. */
static void write_features(detector_state *state, int32_t token) {
  float *means = state->measures, *features = state->features + token * DETECTOR_INPUTS;
  for (int32_t i = 0; i < DETECTOR_SUMS; i++) means[i] = state->sums[state->window][token][i] / (float)DETECTOR_FRAMES;
  memcpy(features, means, DETECTOR_BANDS * sizeof(float));
#if DETECTOR_BROAD_BANDS
  for (int32_t band = 0; band < DETECTOR_BROAD_BANDS; band++) {
    const float *ring = state->courses[token][band];
    float mean = 0.0f, squares = 0.0f, change = 0.0f;
    for (int32_t i = 0; i < DETECTOR_FRAMES; i++) mean += ring[i];
    mean /= (float)DETECTOR_FRAMES;
    for (int32_t i = 0; i < DETECTOR_FRAMES; i++) squares += (ring[i] - mean) * (ring[i] - mean);
#if DETECTOR_FRAMES > CHANGE_LAG
    for (int32_t at = state->frame; at < state->frame + DETECTOR_FRAMES - CHANGE_LAG; at++)
      change += fabsf(ring[(at + CHANGE_LAG) % DETECTOR_FRAMES] - ring[at % DETECTOR_FRAMES]);
    change /= (float)(DETECTOR_FRAMES - CHANGE_LAG);
#endif
    features[DETECTOR_BANDS + band] = logf(sqrtf(squares / (float)DETECTOR_FRAMES) + FLOOR_VARIATION);
    features[DETECTOR_BANDS + DETECTOR_BROAD_BANDS + band] = logf(change + FLOOR_VARIATION);
  }
#endif
#if DETECTOR_RHYTHMS
  float *shape = features + DETECTOR_BANDS + 2 * DETECTOR_BROAD_BANDS, entropy = 0.0f, largest = 0.0f;
  for (int32_t i = FIRST_RHYTHM; i < DETECTOR_SUMS; i++) {
    entropy -= means[i] * logf(means[i]);
    if (means[i] > largest) largest = means[i];
  }
  for (int32_t kind = 0; kind < 2; kind++) {
    shape[kind] = means[DETECTOR_BANDS + 2 * kind];
    shape[2 + kind] = logf(fabsf(means[DETECTOR_BANDS + 2 * kind + 1]) + 0.05f);
  }
  shape[4] = entropy;
  shape[5] = logf(largest);
#endif
}

#if DETECTOR_WIDTH
/* Sets `to` to `start` plus `from` times a kernel of [inputs][outputs]. `start` may be `to` itself, or NULL for zeros. */
static void dense(const float *from, int32_t inputs, const float *kernel, const float *start, float *to, int32_t outputs) {
  for (int32_t j = 0; j < outputs; j++) {
    float total = start ? start[j] : 0.0f;
    for (int32_t i = 0; i < inputs; i++) total += from[i] * kernel[i * outputs + j];
    to[j] = total;
  }
}

static void rectify(float *values, int32_t count) {
  for (int32_t i = 0; i < count; i++)
    if (values[i] < 0.0f) values[i] = 0.0f;
}

static void normalise(const float *from, float *to) {
  float mean = 0.0f, squares = 0.0f;
  for (int32_t i = 0; i < DETECTOR_WIDTH; i++) mean += from[i];
  mean /= (float)DETECTOR_WIDTH;
  for (int32_t i = 0; i < DETECTOR_WIDTH; i++) squares += (from[i] - mean) * (from[i] - mean);
  const float scale = 1.0f / sqrtf(squares / (float)DETECTOR_WIDTH + NORM_EPSILON);
  for (int32_t i = 0; i < DETECTOR_WIDTH; i++) to[i] = (from[i] - mean) * scale;
}

static void embed(detector_state *state, int32_t token) {
  for (int32_t i = 0, at = token * DETECTOR_INPUTS; i < DETECTOR_INPUTS; i++, at++)
    state->scaled[i] = (state->features[at] - input_mean[at]) * input_scale[i];
  dense(state->scaled, DETECTOR_INPUTS, direct_kernel, token_offsets + token * DETECTOR_WIDTH, state->row, DETECTOR_WIDTH);
#if TOKEN_UNITS
  dense(state->scaled, DETECTOR_INPUTS, token_kernel, token_bias, state->hidden, TOKEN_UNITS);
  rectify(state->hidden, TOKEN_UNITS);
  dense(state->hidden, TOKEN_UNITS, embed_kernel, state->row, state->row, DETECTOR_WIDTH);
#endif
}

/* One layer of a transformer. Only the class token is read, so only it asks, and its query is part of the tables. */
static float run_network(detector_state *state) {
  float *row = state->row, *normed = state->normed;
  for (int32_t token = 0; token <= DETECTOR_TOKENS; token++) {
    if (token < DETECTOR_TOKENS) embed(state, token);
    normalise(token < DETECTOR_TOKENS ? row : class_token, normed);
    dense(normed, DETECTOR_WIDTH, attention_kernel, NULL, state->logits[token], DETECTOR_HEADS);
    dense(normed, DETECTOR_WIDTH, value_kernel, value_bias, state->values[token], DETECTOR_WIDTH);
  }
  for (int32_t head = 0, size = DETECTOR_WIDTH / DETECTOR_HEADS; head < DETECTOR_HEADS; head++) {
    float highest = state->logits[0][head], total = 0.0f;
    for (int32_t token = 1; token <= DETECTOR_TOKENS; token++)
      if (state->logits[token][head] > highest) highest = state->logits[token][head];
    for (int32_t token = 0; token <= DETECTOR_TOKENS; token++)
      total += state->logits[token][head] = expf(state->logits[token][head] - highest);
    for (int32_t i = head * size; i < (head + 1) * size; i++) {
      float mixed = 0.0f;
      for (int32_t token = 0; token <= DETECTOR_TOKENS; token++) mixed += state->logits[token][head] * state->values[token][i];
      normed[i] = mixed / total;
    }
  }
  dense(normed, DETECTOR_WIDTH, merge_kernel, merge_bias, row, DETECTOR_WIDTH);
  normalise(row, normed);
  dense(normed, DETECTOR_WIDTH, expand_kernel, expand_bias, state->hidden, EXPANDED_UNITS);
  rectify(state->hidden, EXPANDED_UNITS);
  for (int32_t i = 0; i < DETECTOR_WIDTH; i++) row[i] += contract_bias[i];
  dense(state->hidden, EXPANDED_UNITS, contract_kernel, row, row, DETECTOR_WIDTH);
  normalise(row, normed);
  float score;
  dense(normed, DETECTOR_WIDTH, score_kernel, score_bias, &score, 1);
  return score;
}
#else
static float run_network(detector_state *state) {
  float score = score_bias[0];
  for (int32_t i = 0; i < DETECTOR_TOKENS * DETECTOR_INPUTS; i++) score += (state->features[i] - input_mean[i]) * score_kernel[i];
  return score;
}
#endif

static void score_window(detector_state *state, detector_result *result) {
  float total = 0.0f;
  for (int32_t token = 0; token < DETECTOR_TOKENS; token++) write_features(state, token);
  state->window = (state->window + 1) % DETECTOR_OPEN_WINDOWS;
  result->step = state->steps++;
  result->features = state->features;
  result->score = run_network(state);

  state->scores[state->recent] = result->score;
  state->recent = (state->recent + 1) % DETECTOR_SMOOTHING_STEPS;
  if (state->recent_count < DETECTOR_SMOOTHING_STEPS) state->recent_count++;
  for (int32_t i = 0; i < DETECTOR_SMOOTHING_STEPS; i++) total += state->scores[i];
  result->alarm = total / (float)state->recent_count >= DETECTOR_THRESHOLD;
}

void detector_reset(detector_state *state) {
  memset(state, 0, sizeof *state);
  state->samples_to_score = WINDOW_SAMPLES;
}

int detector_push(detector_state *state, const float *sample_uv, detector_result *result) {
  const int32_t before = (state->sample ? state->sample : DETECTOR_RATE_HZ) - 1;
  for (int32_t channel = 0; channel < DETECTOR_CHANNELS; channel++) {
    float *ring = state->samples_uv[channel];
    /* NAN fails this comparison too, unless the compiler is given -ffast-math. */
    ring[state->sample] = fabsf(sample_uv[channel]) <= LARGEST_UV ? sample_uv[channel] : ring[before];
  }
  if (++state->sample == DETECTOR_RATE_HZ) {
    state->sample = 0;
    state->is_full = 1;
  }
  if (state->is_full && (state->sample == 0 || state->sample == HALF_SECOND)) measure_frame(state);
  if (--state->samples_to_score > 0) return 0;
  state->samples_to_score = DETECTOR_STEP_SECONDS * DETECTOR_RATE_HZ;
  score_window(state, result);
  return 1;
}
