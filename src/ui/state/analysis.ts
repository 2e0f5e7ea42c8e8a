import { type Remote, wrap } from 'comlink';
import type { Analysis } from './analyst.ts';

let worker: Remote<Analysis> | null = null;

/** The worker for what would stall the page. It starts when it is first needed. */
export function analysis(): Remote<Analysis> {
  return (worker ??= wrap(new Worker(new URL('../../../workers/analysis.ts', import.meta.url), { type: 'module' })));
}
