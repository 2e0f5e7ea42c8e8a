import { DISCLAIMER } from '../study/query/describe.ts';
import detectorC from './c/detector.c?raw';
import detectorH from './c/detector.h?raw';
import mainC from './c/main.c?raw';
import { modelFiles } from './c/model.ts';
import { cardOf, describeTraining, titleOf } from './card.ts';
import { DETECTOR_FILE, readDetector, writeDetector } from './detector-file.ts';
import type { Detector } from './detector.ts';
import { onnxOf } from './onnx.ts';
import { testVectors } from './vectors.ts';

/** All that is handed to the firmware, by file name. The files lie side by side in one folder. */
export function detectorFiles(made: Detector): Record<string, string | Uint8Array> {
  // What `detect` would refuse must not be handed out, and the files of a detector that was read back must be the same.
  const detector = readDetector(writeDetector(made), DETECTOR_FILE);
  const about = [
    `${titleOf(detector)}, from Electrode Studio. ${DISCLAIMER}`,
    `${describeTraining(detector)} ${detector.data.credit}`.trim(),
  ];
  return {
    [DETECTOR_FILE]: writeDetector(detector),
    'card.md': cardOf(detector),
    'detector.h': detectorH,
    'detector.c': detectorC,
    'main.c': mainC,
    ...modelFiles(detector, about),
    'detector.onnx': onnxOf(detector.network, about.join(' ')),
    ...testVectors(detector),
  };
}
