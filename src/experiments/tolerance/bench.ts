// One device on a sample of a study's windows, ready to be scored under any damage.

import { groups, max, min, range, sort } from 'd3-array';
import memoizeOne from 'memoize-one';
import { NO_CHECKPOINT, runSteps } from '../../compute/steps.ts';
import type { Routine } from '../../compute/worker.ts';
import { InputError } from '../../errors/input-error.ts';
import { channelsRead, type Montage } from '../../scalp/montages.ts';
import { type Derivation, kindOfSignals, rateOf } from '../../signal/derivation.ts';
import { tokensInWhole } from '../../signal/feature-sets/sets.ts';
import { inFirstRecording, type PlannedWindow } from '../../signal/window-plan.ts';
import type { WindowSet } from '../../signal/window-set.ts';
import { seededRandom, shuffled } from '../../stats/random.ts';
import type { Wiring } from '../../study/layouts.ts';
import { withChannels } from '../../study/plan/wiring.ts';
import { standInsOf } from '../../study/run/further-channels.ts';
import type { StudyJob } from '../../study/run/job.ts';
import { keptCovariance } from '../../study/run/passes.ts';
import { forTokens, type TrainedModel } from '../../study/study.ts';
import type { Lab } from '../lab.ts';
import { centredOn, type Scored, type Trial } from './detectors.ts';
import { AFTER_SECONDS, type Batch, BEFORE_SECONDS, type Damage, type HeldRecording, hold } from './excerpts.ts';
import { DAMAGE, SCORE_DAMAGED } from './routines.ts';
import type { Placing } from './slips.ts';

/** The samples of all channels and windows that each damage works through, and the bounds on the windows of a class. */
const MOST_SAMPLES = 5_000_000;
const [LEAST_WINDOWS, MOST_WINDOWS] = [300, 2000];
/** A batch takes further people until it has this share of those samples. */
const BATCH_SHARE = 1 / 12;
/** Up to so many samples of all placings stay in memory. More are read again for each call. */
const MOST_KEPT_SAMPLES = 50_000_000;

export interface Bench {
  windows: number;
  recordedHz: number;
  /** The first call's first damage must be none. */
  score(damages: readonly Damage[], label: string): Promise<Scored[]>;
}

/** Whole people, as some features are centred within each. */
function inBatches({ plan }: Lab, windows: readonly PlannedWindow[], least: number): PlannedWindow[][] {
  const batches: PlannedWindow[][] = [];
  for (const [, own] of groups(windows, ({ entry }) => plan.entries[entry].subject)) {
    if ((batches.at(-1)?.length ?? least) >= least) batches.push([]);
    batches.at(-1)!.push(...own);
  }
  return batches;
}

function joined({ plan, job }: Lab, windows: readonly PlannedWindow[], parts: readonly WindowSet[]): WindowSet {
  const { subjectIds } = job.windows;
  const features = new Float32Array(windows.length * parts[0].tokens * parts[0].inputs);
  let at = 0;
  for (const part of parts) features.set(part.features, (at += part.features.length) - part.features.length);
  return {
    ...parts[0],
    subjectIds,
    subjects: Uint16Array.from(windows, ({ entry }) => subjectIds.indexOf(plan.entries[entry].subject)),
    labels: Uint8Array.from(windows, ({ label }) => label),
    scorable: new Uint8Array(windows.length).fill(1),
    inFirstRecording: inFirstRecording(plan.entries, windows),
    features,
  };
}

/** The study's models, for the device's channels alone. */
function modelsOn({ study, job: whole }: Lab, job: StudyJob, { electrodes }: Wiring): TrainedModel[] {
  const { features, keptSites } = study.provenance;
  const tokens = standInsOf(study.montage, job.montage, features);
  const inStudy = tokensInWhole(job.montage, study.montage, features, whole.windows.tokens);
  const further = range(tokens.length).filter((token) => inStudy[token] < 0);
  const keeping = { ...whole, provenance: { ...whole.provenance, keptSites: electrodes } };
  const isKept = electrodes.every((name) => keptSites?.includes(name) ?? true);
  return study.models.map((trained) => {
    const own = isKept ? trained : { ...trained, kept: keptCovariance(keeping, trained.fold, trained.model) };
    return centredOn(job, forTokens(own, tokens), further);
  });
}

/** `placings` begin with the device in its place. */
export function openBench(lab: Lab, wiring: Wiring, placings: readonly Placing[]): Bench {
  const { plan, study, pool } = lab;
  const { features, seed } = study.provenance;
  const { channels } = wiring;
  const names = channelsRead(study.montage, channels);
  const wide = withChannels(study.montage, names);
  const montage: Montage = { ...wide, channels: wide.channels.filter(({ name }) => names.includes(name)) };

  const byKind = new Map<string, (Derivation[] | null)[]>();
  const derivations = plan.entries.map(({ recording: { signals } }) => {
    const kind = kindOfSignals(signals);
    if (!byKind.has(kind))
      byKind.set(
        kind,
        placings.map((own) => own.channelsIn(signals)),
      );
    return byKind.get(kind)!;
  });
  const usable = plan.windows.filter(({ entry, scorable }) => scorable && !derivations[entry].includes(null));
  const rates = [...new Set(usable.map(({ entry }) => entry))].map((entry) =>
    rateOf(plan.entries[entry].recording.signals, derivations[entry][0]!.flat()),
  );
  const samplesPerWindow = channels.length * (BEFORE_SECONDS + features.windowSeconds + AFTER_SECONDS) * max(rates)!;
  const perClass = Math.min(MOST_WINDOWS, Math.max(LEAST_WINDOWS, Math.floor(MOST_SAMPLES / 2 / samplesPerWindow)));
  const byClass = [0, 1].map((wanted) =>
    shuffled(
      seededRandom(seed, 'tolerance windows', wanted),
      usable.filter(({ label }) => label === wanted),
    ).slice(0, perClass),
  );
  const peopleIn = (own: PlannedWindow[]): Set<string> => new Set(own.map(({ entry }) => plan.entries[entry].subject));
  const trainsOnAll = byClass
    .map(peopleIn)
    .every((people) => study.provenance.protocol.folds.every(({ train }) => train.some((id) => people.has(id))));
  if (!trainsOnAll)
    throw new InputError(`Too few people's recordings give ${channels.join(', ')}. Choose other electrodes.`);
  const inOrder = sort(
    byClass.flat(),
    ({ entry }) => entry,
    ({ onsetSeconds }) => onsetSeconds,
  );
  const batches = inBatches(lab, inOrder, (BATCH_SHARE * MOST_SAMPLES) / samplesPerWindow);

  /** Steps hold signals, which are too large for a checkpoint's key. */
  async function perform<Step, Result>(
    { name }: Routine<Step, Result>,
    count: number,
    stepAt: (index: number) => Step | Promise<Step>,
    label: string,
  ): Promise<Result[]> {
    const results: Result[] = [];
    let done = 0;
    await runSteps<number, Result>(pool, NO_CHECKPOINT, {
      steps: range(count),
      keyOf: String,
      perform: async (worker, index) => worker.perform(name, await stepAt(index)) as Promise<Result>,
      take(index, result) {
        results[index] = result;
        lab.report(label, ++done, count);
      },
    });
    return results;
  }

  const keepsAll = inOrder.length * samplesPerWindow * placings.length <= MOST_KEPT_SAMPLES;
  const kept = new Map<number, HeldRecording>();

  async function read(batch: readonly PlannedWindow[], damages: readonly Damage[]): Promise<Batch> {
    const used = [...new Set(damages.map(({ placing }) => placing))];
    const byEntry = groups(batch, ({ entry }) => entry);
    const recordings = [];
    for (const [entry, own] of byEntry) {
      const wanted = keepsAll ? range(placings.length) : used;
      const sums = wanted.flatMap((placing) => derivations[entry][placing]!);
      const held = kept.get(entry) ?? (await hold(plan.entries[entry], own, features.windowSeconds, sums));
      if (keepsAll) kept.set(entry, held);
      const starts = used.map((placing) => wanted.indexOf(placing) * channels.length);
      const signals = held.signals.map((all) => starts.flatMap((start) => all.slice(start, start + channels.length)));
      recordings.push({ ...held, signals });
    }
    return {
      ...{ recordings, channels, montage, features },
      windows: byEntry.flatMap(([, own], entry) => own.map((window) => ({ ...window, entry }))),
      // The study may have a front end of its own, whose noise must not be drawn a second time.
      seed: seed + 1,
      damages: damages.map((own) => ({ ...own, placing: used.indexOf(own.placing) })),
    };
  }

  const jobOf = (windows: WindowSet): StudyJob => ({ ...lab.job, montage, windows, givenModels: null });
  const modelsFor = memoizeOne((windows: WindowSet) => modelsOn(lab, jobOf(windows), wiring));
  let undamaged: WindowSet;
  return {
    windows: inOrder.length,
    recordedHz: min(rates)!,
    async score(damages, label) {
      const parts = await perform(
        DAMAGE,
        batches.length,
        (index) => read(batches[index], damages),
        `Damaging ${label}`,
      );
      const windowsAt = (index: number): WindowSet =>
        joined(
          lab,
          batches.flat(),
          parts.map((own) => own[index]),
        );
      undamaged ??= windowsAt(0);
      const trialAt = (index: number): Trial => ({
        job: jobOf(windowsAt(index)),
        undamaged,
        models: modelsFor(undamaged),
      });
      return perform(SCORE_DAMAGED, damages.length, trialAt, `Scoring ${label}`);
    },
  };
}
