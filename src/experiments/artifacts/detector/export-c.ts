import { array, commentText, floatLiteral, stringLiteral, wrap } from '../../../detector/c/text.ts';
import type { PackedForest } from '../../../trees/packed.ts';
import { FEATURES_PER_CHANNEL, fourierPlan, HAAR_LEVELS } from './features.ts';

export interface Export {
  forest: PackedForest;
  rateHz: number;
  channels: readonly string[];
  classNames: readonly string[];
  /** Paragraphs for the opening comment. */
  about: readonly string[];
}

/** The twin of features.ts and of `classify`, step for step. */
const FUNCTIONS = `static void artifact_transform(float *real, float *imaginary) {
  for (int32_t i = 1, j = 0; i < ARTIFACT_FFT_SIZE; i++) {
    int32_t bit = ARTIFACT_FFT_SIZE >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) {
      const float held = real[i];
      real[i] = real[j];
      real[j] = held;
    }
  }
  for (int32_t half = 1; half < ARTIFACT_FFT_SIZE; half *= 2) {
    for (int32_t k = 0; k < half; k++) {
      const int32_t turn = k * (ARTIFACT_FFT_SIZE / 2 / half), behind = turn - ARTIFACT_FFT_SIZE / 4;
      const float cosine = artifact_cosines[turn], sine = artifact_cosines[behind < 0 ? -behind : behind];
      for (int32_t a = k, b = k + half; a < ARTIFACT_FFT_SIZE; a += 2 * half, b += 2 * half) {
        const float re = real[b] * cosine + imaginary[b] * sine;
        const float im = imaginary[b] * cosine - real[b] * sine;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

void artifact_channel_features(const float *samples_uv, float *features) {
  float real[ARTIFACT_FFT_SIZE], imaginary[ARTIFACT_FFT_SIZE];
  float *const sums = imaginary; /* The wavelet is done with this room before the transform needs it. */
  float total = 0.0f, energy;
  for (int32_t i = 0; i < ARTIFACT_RATE_HZ; i++) total += samples_uv[i];
  const float mean = total / (float)ARTIFACT_RATE_HZ;
  for (int32_t i = 0; i < ARTIFACT_FFT_SIZE; i++) real[i] = sums[i] = i < ARTIFACT_RATE_HZ ? samples_uv[i] - mean : 0.0f;

  for (int32_t level = 0, length = ARTIFACT_RATE_HZ; level < ${HAAR_LEVELS}; level++, length = (length + 1) >> 1) {
    energy = 0.0f;
    for (int32_t i = 0; i < length; i += 2) {
      const float partner = sums[i + 1 < length ? i + 1 : i];
      const float detail = sums[i] - partner;
      energy += detail * detail;
      sums[i >> 1] = sums[i] + partner;
    }
    features[level] = energy / (float)(2 << level);
  }

  for (int32_t i = 0; i < ARTIFACT_FFT_SIZE; i++) imaginary[i] = 0.0f;
  artifact_transform(real, imaginary);
  energy = 0.0f;
  for (int32_t bin = ARTIFACT_FIRST_HIGH_BIN; bin <= ARTIFACT_FFT_SIZE - ARTIFACT_FIRST_HIGH_BIN; bin++)
    energy += real[bin] * real[bin] + imaginary[bin] * imaginary[bin];
  features[${HAAR_LEVELS}] = energy / (float)ARTIFACT_FFT_SIZE;
}

void artifact_classify(const float *features, uint8_t *classes) {
  for (int32_t output = 0; output < ARTIFACT_OUTPUTS; output++) {
    uint16_t votes[ARTIFACT_CLASSES];
    int32_t best = 0;
    for (int32_t label = 0; label < ARTIFACT_CLASSES; label++) votes[label] = 0;
    for (int32_t tree = 0; tree < ARTIFACT_TREES_PER_OUTPUT; tree++) {
      int32_t node = output * ARTIFACT_TREES_PER_OUTPUT + tree;
      while (artifact_left[node] != 0)
        node = features[artifact_feature[node]] <= artifact_threshold[node] ? artifact_left[node] : artifact_right[node];
      votes[artifact_right[node]]++;
    }
    for (int32_t label = 1; label < ARTIFACT_CLASSES; label++)
      if (votes[label] > votes[best]) best = label;
    classes[output] = (uint8_t)best;
  }
}

void artifact_detect(const float *samples_uv, uint8_t *classes) {
  float features[ARTIFACT_CHANNELS * ARTIFACT_FEATURES_PER_CHANNEL];
  for (int32_t channel = 0; channel < ARTIFACT_CHANNELS; channel++)
    artifact_channel_features(samples_uv + channel * ARTIFACT_RATE_HZ, features + channel * ARTIFACT_FEATURES_PER_CHANNEL);
  artifact_classify(features, classes);
}`;

/** One file of C99 that needs no library and no heap. */
export function exportC({ forest, rateHz, channels, classNames, about }: Export): string {
  const { size, firstHighBin, cosines } = fourierPlan(rateHz);
  const paragraphs = [
    ...about,
    'Compile this file as C99. For its declarations alone, define ARTIFACT_DECLARATIONS_ONLY and include it. With -ffp-contract=off, without -ffast-math and on IEEE 754 single precision, it computes the same bits as Electrode Studio.',
  ];
  return `/*
${paragraphs.map((text) => wrap(commentText(text).split(' '), ' *')).join('\n *\n')}
 */
#include <stdint.h>

#define ARTIFACT_RATE_HZ ${rateHz}
#define ARTIFACT_CHANNELS ${channels.length}
#define ARTIFACT_FEATURES_PER_CHANNEL ${FEATURES_PER_CHANNEL}
#define ARTIFACT_OUTPUTS ${forest.outputs}
#define ARTIFACT_CLASSES ${forest.classes}

#ifdef __cplusplus
extern "C" {
#endif

extern const char *const artifact_channel_names[ARTIFACT_CHANNELS];
extern const char *const artifact_class_names[ARTIFACT_CLASSES];

/* Takes one second of each channel in turn, in microvolts. Gives a class for each output, where 0 is clean. */
void artifact_detect(const float *samples_uv, uint8_t *classes);
/* Its two halves: the features of one second of one channel, and the classes for those of all channels. */
void artifact_channel_features(const float *samples_uv, float *features);
void artifact_classify(const float *features, uint8_t *classes);

#ifdef __cplusplus
}
#endif

#ifndef ARTIFACT_DECLARATIONS_ONLY

#define ARTIFACT_FFT_SIZE ${size}
#define ARTIFACT_FIRST_HIGH_BIN ${firstHighBin}
#define ARTIFACT_TREES_PER_OUTPUT ${forest.treesPerOutput}
#define ARTIFACT_NODES ${forest.feature.length}

${array('const char *const artifact_channel_names[ARTIFACT_CHANNELS]', channels.map(stringLiteral))}
${array('const char *const artifact_class_names[ARTIFACT_CLASSES]', classNames.map(stringLiteral))}

${array('static const float artifact_cosines[ARTIFACT_FFT_SIZE / 2]', Array.from(cosines, floatLiteral))}

/* The roots come first. A left of 0 marks a leaf, whose right is its class. */
${array('static const uint8_t artifact_feature[ARTIFACT_NODES]', Array.from(forest.feature, String))}
${array('static const float artifact_threshold[ARTIFACT_NODES]', Array.from(forest.threshold, floatLiteral))}
${array('static const uint16_t artifact_left[ARTIFACT_NODES]', Array.from(forest.left, String))}
${array('static const uint16_t artifact_right[ARTIFACT_NODES]', Array.from(forest.right, String))}

${FUNCTIONS}

#endif
`;
}
