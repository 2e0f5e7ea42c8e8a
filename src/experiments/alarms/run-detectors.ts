import { range } from 'd3-array';
import { InputError } from '../../errors/input-error.ts';
import type { DatasetEntry, Span } from '../../recordings/recording.ts';
import { findDesign } from '../../scalp/design-table.ts';
import { type Design, designNamed, electrodeNamesOf, fullDesign, isFeasible } from '../../scalp/designs.ts';
import { FEATURED_DEVICES } from '../../scalp/devices.ts';
import { extractWindows } from '../../signal/extract.ts';
import type { Study } from '../../study/study.ts';
import { wasmEngine } from '../../sweep/wasm/engine.ts';
import type { Lab } from '../lab.ts';
import { checksumOf, heldOutIn, seizuresIn } from './detectors.ts';
import { ALARMS, type Alarms } from './results.ts';

export const STEP_SECONDS = 2;
/** Bounds the memory that features take, however long a recording is. */
const BATCH_WINDOWS = 300;

const serves = (size: number | null, design: Design): boolean => (size ?? design.length) === design.length;

/** The design with these electrodes, or null if the study's models cannot score it. */
export function runnableDesign({ montage, models }: Study, electrodes: readonly string[]): Design | null {
  const design = designNamed(montage, electrodes);
  return design && isFeasible(montage, design) && models.some(({ size }) => serves(size, design)) ? design : null;
}

/** The full cap and the devices, the designs of earlier runs, and the one that is asked for. */
function designsToRun(study: Study, asked: string[] | undefined): { name: string; design: Design }[] {
  const { montage } = study;
  const wanted = [
    { name: 'Full cap', electrodes: electrodeNamesOf(montage, fullDesign(montage)) },
    ...FEATURED_DEVICES,
    ...(ALARMS.of(study)?.detectors ?? []),
    ...(asked ? [{ name: asked.join(' '), electrodes: asked }] : []),
  ];
  const designs = new Map<string, { name: string; design: Design }>();
  for (const { name, electrodes } of wanted) {
    const design = runnableDesign(study, electrodes);
    if (design && !designs.has(design.join())) designs.set(design.join(), { name, design });
  }
  if (asked ? !runnableDesign(study, asked) : designs.size === 0)
    throw new InputError(
      `${study.name} has no detector for ${asked?.join(' ') ?? 'the full cap or a device'}. Name the electrodes of one of its designs, such as F7,T7.`,
    );
  return [...designs.values()];
}

/** A window's score stands for its last step, so that no detection rests on signal from after its own end. */
export function watchedIn({ recording }: DatasetEntry, windowSeconds: number): Span[] {
  return recording.segments
    .filter(({ durationSeconds }) => durationSeconds >= windowSeconds)
    .map(({ onsetSeconds, durationSeconds }) => ({
      onsetSeconds: onsetSeconds + windowSeconds - STEP_SECONDS,
      durationSeconds: (Math.floor((durationSeconds - windowSeconds) / STEP_SECONDS) + 1) * STEP_SECONDS,
    }));
}

/** `[designs, steps]`. */
export async function scoreStretch(
  study: Study,
  entry: DatasetEntry,
  fold: number,
  stretch: Span,
  designs: Design[],
): Promise<number[][]> {
  const { montage, models, provenance } = study;
  const firstSeconds = stretch.onsetSeconds + STEP_SECONDS - provenance.features.windowSeconds;
  const steps = Math.round(stretch.durationSeconds / STEP_SECONDS);
  const scores = designs.map((): number[] => []);
  for (let first = 0; first < steps; first += BATCH_WINDOWS) {
    const plan = range(first, Math.min(steps, first + BATCH_WINDOWS)).map((step) => ({
      entry: 0,
      stretch: 0,
      onsetSeconds: firstSeconds + step * STEP_SECONDS,
      label: 0 as const,
      scorable: true,
    }));
    const windows = await extractWindows([entry], plan, montage, provenance.features);
    for (const { size, model, supportCounts, supportEmbeddings } of models.filter((own) => own.fold === fold)) {
      const served = range(designs.length).filter((index) => serves(size, designs[index]));
      if (served.length === 0) continue;
      const support = { counts: supportCounts, embeddings: supportEmbeddings };
      const engine = await wasmEngine({ montage, windows, passes: [{ model, support, queries: range(plan.length) }] });
      for (const index of served)
        for (const logit of await engine.logits([designs[index]])) scores[index].push(Number(logit.toFixed(2)) || 0);
      engine.dispose();
    }
  }
  return scores;
}

/** Slides the study's own models along every recording of the subjects that each of them never saw. */
export async function runDetectors(
  { study, plan, checkpoint, report }: Lab,
  { electrodes }: { electrodes?: string[] },
): Promise<Alarms> {
  const { protocol, task, features } = study.provenance;
  const chosen = designsToRun(study, electrodes);
  const designs = chosen.map(({ design }) => design);
  const recordings: Alarms['recordings'] = [];
  const scores: number[][][][] = [];
  const numbers = new Map<string, number>();
  for (const [index, entry] of plan.entries.entries()) {
    report('Running detectors', index, plan.entries.length);
    const { subject, recording } = entry;
    const place = heldOutIn(protocol.folds, subject);
    if (!place) continue;
    const watched = watchedIn(entry, features.windowSeconds);
    const key = `alarms-${index}-${checksumOf(designs.join(' '))}`;
    let own = (await checkpoint.get(key)) as number[][][] | undefined;
    if (!own) {
      own = [];
      for (const stretch of watched) own.push(await scoreStretch(study, entry, place.fold, stretch, designs));
      await checkpoint.put(key, own);
    }
    scores.push(own);
    numbers.set(subject, (numbers.get(subject) ?? 0) + 1);
    recordings.push({
      subject,
      number: numbers.get(subject)!,
      pathChecksum: checksumOf(recording.path),
      ...place,
      durationSeconds: recording.durationSeconds,
      seizures: seizuresIn(entry, task.rule),
      watched,
    });
  }
  const detectors = chosen.map(({ name, design }, index) => {
    const row = findDesign(study.designs, design);
    const { auc, aucLow, aucHigh } = study.scores;
    return {
      name,
      electrodes: electrodeNamesOf(study.montage, design),
      auc: row < 0 ? null : { value: auc[row], low: aucLow[row], high: aucHigh[row] },
      scores: scores.map((stretches) => stretches.map((byDesign) => byDesign[index])),
    };
  });
  return { stepSeconds: STEP_SECONDS, recordings, detectors };
}
