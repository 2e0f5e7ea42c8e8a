import type { RecordingsSource } from '../../study/plan/source.ts';

/** Where each study's recordings are, for as long as this tab lives. A browser forgets chosen files on a reload. */
export const sources = new Map<string, RecordingsSource>();
