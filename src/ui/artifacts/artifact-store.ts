import { proxy, type Remote } from 'comlink';
import { create } from 'zustand';
import { messageOf } from '../../errors/input-error.ts';
import type { ARTIFACT_BENCH, Trained } from '../../experiments/artifacts/bench.ts';
import type { DetectorOptions } from '../../experiments/artifacts/plan-detector.ts';
import type { Report } from '../../experiments/lab.ts';
import type { RecordingsSource } from '../../study/plan/source.ts';
import type { Study } from '../../study/study.ts';
import { saveResults } from '../evidence/experiment-store.ts';
import { connect } from '../new-study/workers.ts';

export type Job = 'train' | 'veto';

interface Artifacts {
  running: { job: Job; label: string; done: number; total: number; cancel(): void } | null;
  failure: { job: Job; message: string } | null;
  /** The detector that was last trained here. It lasts as long as the tab. */
  trained: Trained | null;
}

export const useArtifacts = create<Artifacts>(() => ({ running: null, failure: null, trained: null }));

/** Each job has a worker of its own, and is cancelled by ending it. Undefined unless it finished. */
async function inWorker<T>(
  job: Job,
  work: (bench: Remote<typeof ARTIFACT_BENCH>, report: Report) => Promise<T>,
): Promise<T | undefined> {
  const { remote, guard, stop } = connect<typeof ARTIFACT_BENCH>(
    new Worker(new URL('../../../workers/artifacts.ts', import.meta.url), { type: 'module' }),
  );
  let active = true;
  const cancel = (): void => {
    active = false;
    stop();
  };
  const report: Report = (label, done, total) => {
    if (active) useArtifacts.setState({ running: { job, label, done, total, cancel }, failure: null });
  };
  report('Starting', 0, 1);
  try {
    return await guard(work(remote, proxy(report)));
  } catch (error) {
    if (active) useArtifacts.setState({ failure: { job, message: messageOf(error) } });
  } finally {
    cancel();
    useArtifacts.setState({ running: null });
  }
}

export async function startTraining(
  source: RecordingsSource,
  options: DetectorOptions,
  budgetKb: number,
): Promise<void> {
  const trained = await inWorker('train', (bench, report) => bench.train(source, options, budgetKb, report));
  if (trained) useArtifacts.setState({ trained });
}

export async function startVeto(studyId: string, study: Study, electrodes?: string[]): Promise<void> {
  const artifactVeto = await inWorker('veto', (bench, report) => bench.veto(study, electrodes, report));
  if (artifactVeto) await saveResults(studyId, study, { artifactVeto });
}
