import { version } from '../../../package.json';
import type { TryoutMemory, TryoutTimes } from '../../compute/pool.ts';
import { adapterName } from '../../sweep/webgpu/device.ts';
import { database } from './database.ts';

const KEY: [string, string] = ['machine', 'tryouts'];

interface Stored {
  /** Another adapter, browser or release starts afresh. */
  setting: string;
  times: Record<string, TryoutTimes>;
}

async function read(): Promise<Stored> {
  const setting = [await adapterName(), navigator.userAgent, version].join(' | ');
  const stored = (await (await database()).get('steps', KEY)) as Stored | undefined;
  return stored?.setting === setting ? stored : { setting, times: {} };
}

async function write(kind: string, times: TryoutTimes): Promise<void> {
  const stored = await read();
  await (await database()).put('steps', { ...stored, times: { ...stored.times, [kind]: times } }, KEY);
}

/** Without storage, a tryout is simply repeated. */
export const STORED_TRYOUTS: TryoutMemory = {
  get: (kind) =>
    read().then(
      ({ times }) => times[kind],
      () => undefined,
    ),
  put: (kind, times) => write(kind, times).catch(() => {}),
};
