import type { Routine } from '../compute/worker.ts';

const modules = import.meta.glob<Record<string, Routine>>('./*/routines.ts', { eager: true });

/** All that the `routines.ts` of any experiment's folder exports. Every worker is given them. */
export const ROUTINES: Routine[] = Object.values(modules).flatMap(Object.values);
