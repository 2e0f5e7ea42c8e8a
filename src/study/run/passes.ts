import { type ByClass, drawStratified, groupWindows } from '../../model/episodes.ts';
import { allTokens } from '../../model/inputs.ts';
import type { TrainingResult } from '../../model/training.ts';
import type { Model } from '../../model/weights.ts';
import { hasTokens, subjectsNamed, type WindowSet } from '../../signal/window-set.ts';
import { seededRandom } from '../../stats/random.ts';
import { type EmbeddedSupport, embedSupport, type Pass } from '../../sweep/job.ts';
import { embedTokens } from '../../sweep/token-table.ts';
import type { TrainedModel } from '../study.ts';
import type { StudyJob } from './job.ts';

/** One window a class, whose every token is the mean over all of that class's windows. */
function meanSupport(model: Model, windows: WindowSet, groups: readonly ByClass[]): EmbeddedSupport {
  const perWindow = model.shape.tokens * model.shape.width;
  const means = [0, 1].flatMap((label) => {
    const own = groups.flatMap((group) => group[label]);
    // Dividing last keeps the sums exact, so a token that cannot tell the classes apart gets equal means, not noise.
    const sums = new Float64Array(perWindow);
    for (const window of own) embedTokens(model, windows, [window]).forEach((value, i) => (sums[i] += value));
    return Array.from(sums, (sum) => sum / own.length);
  });
  return { counts: [1, 1], embeddings: Float32Array.from(means) };
}

/** A fold's model with the support, drawn from its training subjects who have these tokens, that goes with it wherever it is used. */
export function withSupport(
  { windows, provenance }: StudyJob,
  { fold, size }: Pick<TrainedModel, 'fold' | 'size'>,
  { model, losses }: TrainingResult,
  tokens = allTokens(windows),
): TrainedModel {
  const trained = subjectsNamed(windows, provenance.protocol.folds[fold].train);
  const groups = groupWindows(
    windows,
    trained.filter((subject) => hasTokens(windows, subject, tokens)),
  );
  const { seed, training } = provenance;
  const { counts, embeddings } = training.meanSupport
    ? meanSupport(model, windows, groups)
    : embedSupport(
        { windows },
        { model, support: drawStratified(seededRandom(seed, 'support', fold), groups, training.scoringShots) },
      );
  return {
    fold,
    size,
    model,
    losses: losses.map((loss) => Number(loss.toFixed(4))),
    supportCounts: counts,
    supportEmbeddings: embeddings,
  };
}

/** Which model scores which windows of a split, against which prototypes. No window is both support and query. */
export function passesFor(
  { windows, provenance }: StudyJob,
  models: readonly TrainedModel[],
  split: 'validation' | 'test',
): Pass[] {
  const { protocol, prototypes } = provenance;
  return models.flatMap(({ fold, model, supportCounts: counts, supportEmbeddings: embeddings }): Pass[] => {
    const groups = groupWindows(windows, subjectsNamed(windows, protocol.folds[fold][split])).map(
      (group) => group.map((own) => own.filter((window) => windows.scorable[window])) as ByClass,
    );
    if (groups.length === 0) return [];
    if (prototypes.from === 'training') return [{ model, support: { counts, embeddings }, queries: groups.flat(2) }];
    if (prototypes.from === 'first-recording') {
      return groups.flatMap((group) => {
        const [later, support] = [0, 1].map(
          (first) => group.map((own) => own.filter((window) => windows.inFirstRecording[window] === first)) as ByClass,
        );
        return [...later, ...support].every((own) => own.length > 0) ? { model, support, queries: later.flat() } : [];
      });
    }
    return groups.map((group) => {
      const support = group.map((own) => own.slice(0, prototypes.perClass)) as ByClass;
      return { model, support, queries: group.flatMap((own, label) => own.slice(support[label].length)) };
    });
  });
}

/** The job with only its first cohort left to score. That one has recorded every design. */
export function scoringFirstCohort(job: StudyJob): StudyJob {
  const { cohorts, protocol } = job.provenance;
  const folds = protocol.folds.map((fold) => ({
    ...fold,
    test: fold.test.filter((id) => cohorts?.[0].subjects.includes(id) ?? true),
  }));
  return { ...job, provenance: { ...job.provenance, protocol: { ...protocol, folds } } };
}
