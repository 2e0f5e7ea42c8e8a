// What a layout's detector scores along the recordings, from a study's tracks. It needs no recordings.

import { range, sum } from 'd3-array';
import type { Span } from '../recordings/recording.ts';
import type { Outputs, Score } from '../study/layouts.ts';
import { forTokens, type Study } from '../study/study.ts';
import { type Source, stepsOf, type Tracks, foldsOfSteps } from '../study/tracks.ts';
import type { EmbeddedPass } from '../sweep/job.ts';
import { tokenKernel } from '../sweep/wasm/engine.ts';
import { type ScoreTrack, smooth } from './events/detection.ts';

export const SMOOTHING_SECONDS = 6;

/** A stretch with its smoothed scores, timed from its first step. */
export interface Response {
  /** Counted within its source. */
  person: number;
  events: Span[];
  track: ScoreTrack;
}

export interface SourceResponses extends Pick<Source, 'kind' | 'name'> {
  stretches: Response[];
}

/** A layout's channels, with a null for each cohort in which it has no AUC. */
export type Wired = Pick<Score, 'channels'> & { cohortAucs: readonly unknown[] };

/** For each of these channels, the montage's token with whose support a model reads it. */
export function standInsFor({ montage }: Study, outputs: Outputs, channels: readonly string[]): number[] {
  const names = [...montage.channels.map(({ name }) => name), ...outputs.furtherChannels];
  return channels.map((name) => outputs.standIns[names.indexOf(name)]);
}

/** A cohort counts for a layout's alarms only if it counts for its AUC. */
export const gives = ({ channels: own, cohort }: Source, { channels, cohortAucs }: Wired): boolean =>
  (cohort === undefined || cohortAucs[cohort] !== null) && channels.every((name) => own.includes(name));

/** A pass for each fold, and for each of their queries in turn, its step. */
function passesOf(
  study: Study,
  tracks: Tracks,
  place: number,
  channels: readonly string[],
): { passes: EmbeddedPass[]; steps: number[] } {
  const source = tracks.sources[place];
  const levels = tracks.levels[place];
  const total = stepsOf(source);
  const folds = foldsOfSteps(source);
  const stepsByFold = study.models.map((_, fold) => range(total).filter((step) => folds[step] === fold));
  const rows = channels.map((name) => source.channels.indexOf(name));
  const passes = stepsByFold.map((steps, fold): EmbeddedPass => {
    const { model, ...trained } = forTokens(study.models[fold], standInsFor(study, study.outputs!, channels));
    const { low, step } = tracks.scales[fold];
    const { width } = model.shape;
    // The columns that were not kept are the biases alone.
    const rest = model.weights['embed.bias'].map((bias, i) => bias + (model.weights['linear.bias']?.[i] ?? 0));
    return {
      model,
      support: { counts: trained.supportCounts, embeddings: trained.supportEmbeddings },
      queryCount: steps.length,
      embedQueries(start, end) {
        const embedded = new Float32Array((end - start) * rows.length * width);
        for (let query = start, to = 0; query < end; query++) {
          for (const row of rows) {
            embedded.set(rest, to);
            for (let column = 0; column < low.length; column++)
              embedded[to + column] =
                low[column] + step[column] * levels[(row * low.length + column) * total + steps[query]];
            to += width;
          }
        }
        return embedded;
      },
    };
  });
  return { passes: passes.filter(({ queryCount }) => queryCount > 0), steps: stepsByFold.flat() };
}

/** For each layout, the sources that can give it. Layouts that share channels cost little more than one. */
export function responsesOf(
  study: Study,
  layouts: readonly Wired[],
  kinds?: readonly Source['kind'][],
): SourceResponses[][] {
  const tracks = study.outputs?.tracks;
  const responses = layouts.map((): SourceResponses[] => []);
  for (const [place, source] of tracks?.sources.entries() ?? []) {
    if (kinds && !kinds.includes(source.kind)) continue;
    const given = range(layouts.length).filter((index) => gives(source, layouts[index]));
    if (given.length === 0) continue;
    const channels = [...new Set(given.flatMap((index) => layouts[index].channels))];
    const { passes, steps } = passesOf(study, tracks!, place, channels);
    const kernel = passes.length > 0 ? tokenKernel(passes) : () => [];
    for (const index of given) {
      const scores = Array<number>(steps.length);
      kernel([layouts[index].channels.map((name) => channels.indexOf(name))]).forEach(
        (logit, query) => (scores[steps[query]] = logit),
      );
      let end = 0;
      const stretches = source.stretches.map(({ person, events, steps: count }) => {
        const raw = { onsetSeconds: 0, stepSeconds: tracks!.stepSeconds, scores: scores.slice(end, (end += count)) };
        return { person, events, track: smooth(raw, SMOOTHING_SECONDS) };
      });
      responses[index].push({ kind: source.kind, name: source.name, stretches });
    }
  }
  return responses;
}

export const eventsIn = (stretches: readonly Response[]): number => sum(stretches, ({ events }) => events.length);
