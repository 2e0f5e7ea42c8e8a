import { useSyncExternalStore } from 'react';
import * as z from 'zod/mini';
import { create } from 'zustand';
import { persist } from 'zustand/middleware';
import { oldNameOf } from '../../scalp/electrodes.ts';

const schema = z.object({
  theme: z.catch(z.enum(['system', 'light', 'dark']), 'system'),
  oldNames: z.catch(z.boolean(), false),
  engine: z.catch(z.enum(['auto', 'webgpu', 'wasm']), 'auto'),
});

/** What belongs to the person and not to the link. */
export const usePreferences = create(
  persist(() => schema.parse({}), {
    name: 'electrode-studio:preferences',
    version: 1,
    merge: (stored, defaults) => schema.safeParse(stored).data ?? defaults,
  }),
);

const darkQuery = matchMedia('(prefers-color-scheme: dark)');
const printQuery = matchMedia('print');

function watch(query: MediaQueryList): (onChange: () => void) => () => void {
  return (onChange) => {
    query.addEventListener('change', onChange);
    return () => query.removeEventListener('change', onChange);
  };
}
const [watchDark, watchPrint] = [darkQuery, printQuery].map(watch);

/** Paper is always light. */
export function useTheme(): 'light' | 'dark' {
  const systemIsDark = useSyncExternalStore(watchDark, () => darkQuery.matches);
  const printing = useSyncExternalStore(watchPrint, () => printQuery.matches);
  const theme = usePreferences(({ theme }) => theme);
  return !printing && (theme === 'dark' || (theme === 'system' && systemIsDark)) ? 'dark' : 'light';
}

export type Namer = (electrode: string) => string;
const modernNameOf: Namer = (name) => name;

/** How electrode names are shown. Links and exports always use the modern ones. */
export function useNamer(): Namer {
  return usePreferences(({ oldNames }) => (oldNames ? oldNameOf : modernNameOf));
}

/** A channel, or an electrode, in the names that the user prefers. */
export const namePart = (part: string, name: Namer): string => part.split('-').map(name).join('-');

export const nameLayout = (layout: readonly string[], name: Namer, separator = ' '): string =>
  layout.map((part) => namePart(part, name)).join(separator);
