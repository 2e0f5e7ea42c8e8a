import * as z from 'zod/mini';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { type Choices, DEVICE_SLOTS } from '../state/choices.ts';
import { notify } from '../state/notices.ts';

const schema = z.object({ ids: z.array(z.string()) });
const KEY = 'electrode-studio:devices';

/** The user's own devices. An id is a device's whole definition. */
export const useOwnDevices = create(
  persist(() => ({ ids: [] as string[] }), {
    name: KEY,
    version: 1,
    merge: (stored, none) => schema.safeParse(stored).data ?? none,
  }),
);

// Without this, a save in one tab would undo those made in another.
addEventListener('storage', ({ key }) => key === KEY && void useOwnDevices.persist.rehydrate());

export function setSaved(id: string, saved: boolean): void {
  try {
    useOwnDevices.setState(({ ids }) => ({ ids: [...ids.filter((other) => other !== id), ...(saved ? [id] : [])] }));
  } catch {
    notify(
      'This browser’s storage is full, so the change lasts only until the tab closes. Share the device to keep it as a link.',
    );
  }
}

/** The change that brings a device into the comparison: in a free place, or else in the last. */
export function withDevice(choices: Choices, id: string): Partial<Choices> {
  if (DEVICE_SLOTS.some((slot) => choices[slot] === id)) return {};
  return choices.third ? { fourth: id } : { third: id };
}
