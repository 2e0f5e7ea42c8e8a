import { messageOf } from '../../errors/input-error.ts';
import type { Dataset, LabelledEvent, Span } from '../../recordings/recording.ts';
import { checkSignals } from '../../signal/quality.ts';
import type { ClassRule } from '../../signal/stretches.ts';
import { readTraces, type Trace } from '../../signal/traces.ts';
import { type AppliedOptions, type ModelSource, planApplied } from '../plan/apply.ts';
import { applyCorrections, type Corrections } from '../plan/corrections.ts';
import { planStudy, type Recipe, type StudyOptions, type StudyPlan } from '../plan/plan.ts';
import type { Subject } from '../plan/protocol.ts';
import { openSource, type RecordingsSource } from '../plan/source.ts';
import { recordingWarnings, type Survey, surveyOf } from '../plan/survey.ts';
import { labelsIn, ruleOf, suggestTask } from '../plan/tasks.ts';
import { estimateSeconds } from './estimate.ts';
import { prepareDataset, type StudyJob } from './job.ts';

/** All that the user decides about a new study. */
export interface DraftSettings extends StudyOptions, AppliedOptions {
  corrections?: Corrections;
}

/** What the settings would give. Where they cannot run, `problem` says why and `plan` is null. */
export interface Check {
  survey: Survey;
  rule: ClassRule;
  warnings: string[];
  skipped: Dataset['skipped'];
  problem: string | null;
  plan: (Omit<Recipe, 'givenModels' | 'namedDesigns'> & { subjects: Subject[]; estimateSeconds: number | null }) | null;
}

/** Holds a dataset in a worker while the user looks it over. */
export interface Draft {
  /** Returns the likeliest task. */
  open(source: RecordingsSource, onProgress?: (done: number, total: number) => void): Promise<string>;
  /** A trained study to apply, in place of training. */
  useModels(source: ModelSource | null): void;
  check(settings: DraftSettings, workers: number): Promise<Check>;
  events(recording: number): LabelledEvent[];
  traces(recording: number, span: Span, steps: number): Promise<Trace[]>;
  /** Reads the signals. It gives up if `onProgress` answers false. */
  prepare(
    settings: DraftSettings,
    onProgress: (done: number, total: number) => boolean | Promise<boolean>,
    onLeftOut: (reason: string) => void,
  ): Promise<StudyJob>;
}

export function createDraft(): Draft {
  let dataset: Dataset;
  let models: ModelSource | null = null;
  let quality: { names: string; warnings: Promise<string[]> } | null = null;
  const planOf = (corrected: Dataset, settings: DraftSettings): StudyPlan =>
    models ? planApplied(corrected, models, settings) : planStudy(corrected, settings);

  return {
    async open(source, onProgress) {
      [dataset, quality] = [await openSource(source, onProgress), null];
      return suggestTask(labelsIn(dataset.entries));
    },
    useModels: (source) => void (models = source),

    async check(settings, workers) {
      let corrected = dataset;
      const outcome: Pick<Check, 'plan' | 'problem' | 'skipped'> = {
        plan: null,
        problem: null,
        skipped: dataset.skipped,
      };
      try {
        corrected = applyCorrections(dataset, settings.corrections);
        const plan = planOf(corrected, settings);
        const { name, provenance, montage, coverage, subjects } = plan;
        outcome.skipped = plan.skipped;
        outcome.plan = {
          name,
          provenance,
          montage,
          coverage,
          subjects,
          estimateSeconds: await estimateSeconds(plan, workers).catch(() => null),
        };
      } catch (error) {
        outcome.problem = messageOf(error);
      }
      const names = JSON.stringify(settings.corrections?.signalNames ?? []);
      if (quality?.names !== names)
        quality = { names, warnings: checkSignals(corrected.entries).catch((error) => [messageOf(error)]) };
      return {
        ...outcome,
        survey: surveyOf(corrected),
        rule: outcome.plan?.provenance.task.rule ?? ruleOf(settings, labelsIn(corrected.entries)),
        warnings: [...dataset.warnings, ...(await quality.warnings), ...recordingWarnings(dataset.entries)],
      };
    },

    events: (recording) => dataset.entries[recording].events ?? [],
    traces: (recording, span, steps) => readTraces(dataset.entries[recording].recording, span, steps),

    prepare(settings, onProgress, onLeftOut) {
      const goOn = async (done: number, total: number): Promise<void> => {
        if (!(await onProgress(done, total))) throw new Error('Cancelled.');
      };
      return prepareDataset(
        applyCorrections(dataset, settings.corrections),
        (usable) => planOf(usable, settings),
        goOn,
        onLeftOut,
      );
    },
  };
}
