import { strFromU8, strToU8 } from 'fflate';
import * as z from 'zod/mini';
import { InputError, isInputError, messageOf } from '../../errors/input-error.ts';
import type { ShardPlace } from '../run/run.ts';
import type { Study } from '../study.ts';
import { packArchive, unpackArchive } from './archive.ts';
import { readStudy, SHARD_MANIFEST, writeStudy } from './study-file.ts';

const FORMAT = 'electrode-studio-shard';
const VERSION = 1;
const PART = 'part.eegstudy';

const manifestSchema = z.object({
  format: z.literal(FORMAT),
  version: z.literal(VERSION),
  index: z.int().check(z.gte(1)),
  count: z.int().check(z.gte(1)),
  fingerprint: z.string(),
  addedRows: z.array(z.int()),
});

export interface Shard extends ShardPlace {
  /** Of the features, settings and models. Shards belong together only if they share it. */
  fingerprint: string;
  /** The shard's own designs and scores. Its `coverage` and `addedRows` are those of the whole study. */
  part: Study;
}

export function writeShard({ part, index, count, fingerprint }: Shard): Uint8Array<ArrayBuffer> {
  const manifest = { format: FORMAT, version: VERSION, index, count, fingerprint, addedRows: part.addedRows };
  return packArchive({
    [SHARD_MANIFEST]: strToU8(JSON.stringify(manifest)),
    [PART]: writeStudy({ ...part, addedRows: [] }),
  });
}

export function readShard(bytes: Uint8Array, fileName: string): Shard {
  try {
    const entries = unpackArchive(bytes);
    if (!entries[SHARD_MANIFEST] || !entries[PART])
      throw new InputError(`${fileName} is not a shard. Give only the files that were written with --shard.`);
    const json = JSON.parse(strFromU8(entries[SHARD_MANIFEST]));
    if (json?.version > VERSION)
      throw new InputError(`${fileName} is a shard from a later release. Update Electrode Studio to merge it.`);
    const { data } = manifestSchema.safeParse(json);
    if (!data || data.index > data.count) throw new Error(`its ${SHARD_MANIFEST} is not valid`);
    const { index, count, fingerprint, addedRows } = data;
    return { index, count, fingerprint, part: { ...readStudy(entries[PART], fileName), addedRows } };
  } catch (error) {
    if (isInputError(error)) throw error;
    throw new InputError(`${fileName} is damaged or is not a shard: ${messageOf(error)}. Score that shard again.`);
  }
}
