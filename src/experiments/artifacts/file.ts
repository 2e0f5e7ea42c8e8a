import { InputError } from '../../errors/input-error.ts';
import { DISCLAIMER } from '../../study/query/describe.ts';
import type { PackedForest } from '../../trees/packed.ts';
import { caveatsOf, describeData, describeModel, describeTest, detectorFacts } from './describe.ts';
import { exportC } from './detector/export-c.ts';
import { MODES } from './detector/labels.ts';
import { type ArtifactDetector, DETECTOR, outputsOf } from './results.ts';

const FORMAT = 'electrode-studio-artifact-detector';
const VERSION = 1;

/** Nine digits bring back every number of single precision. */
export function storedForest({ feature, threshold, left, right }: PackedForest): ArtifactDetector['forest'] {
  return {
    feature: [...feature],
    threshold: Array.from(threshold, (value) => Number(value.toPrecision(9))),
    left: [...left],
    right: [...right],
  };
}

export function forestOf(detector: ArtifactDetector): PackedForest {
  const { feature, threshold, left, right } = detector.forest;
  return {
    outputs: outputsOf(detector),
    treesPerOutput: detector.settings.treesPerOutput,
    classes: detector.classNames.length,
    feature: Uint8Array.from(feature),
    threshold: Float32Array.from(threshold),
    left: Uint16Array.from(left),
    right: Uint16Array.from(right),
  };
}

/** A detector as a file of its own; docs/artifacts.md describes it. */
export function writeDetector(detector: ArtifactDetector): string {
  return `${JSON.stringify({ format: FORMAT, version: VERSION, ...detector })}\n`;
}

export function readDetector(text: string, fileName: string): ArtifactDetector {
  const refuse = (cause: string): never => {
    throw new InputError(
      `${fileName} is damaged or is not an artifact detector: ${cause}. Copy it again, or train it again.`,
    );
  };
  let json;
  try {
    json = JSON.parse(text);
  } catch {
    refuse('it is not JSON');
  }
  if (json?.format !== FORMAT) refuse(`its format is not "${FORMAT}"`);
  if (json.version !== VERSION)
    throw new InputError(
      `${fileName} is not of format version ${VERSION}, which this release reads. Update Electrode Studio to open it.`,
    );
  const { data, error } = DETECTOR.schema.safeParse(json);
  return data ?? refuse(`it has no valid "${error.issues[0].path.join('.') || 'forest'}"`);
}

export function detectorAsC(detector: ArtifactDetector): string {
  const facts = detectorFacts(detector).map(([title, value]) => `${title}: ${value}.`);
  const about = [
    `An EEG artifact detector from Electrode Studio, after Ingolfsson et al. 2022. ${MODES[detector.mode].name}. ${DISCLAIMER}`,
    `${describeData(detector)}. ${describeTest(detector)} ${facts.join(' ')}`,
    describeModel(detector),
    [
      ...caveatsOf(detector),
      'Its thresholds hold only for the gain and the filters of the amplifier that it was trained on.',
    ].join(' '),
    detector.data.credit,
  ];
  return exportC({ ...detector, forest: forestOf(detector), about: about.filter(Boolean) });
}
