import { useRef, useState } from 'react';
import type { LabelledEvent, Span } from '../../recordings/recording.ts';
import { taskNamed } from '../../tasks/tasks.ts';
import { markEvents, useDraft } from './draft-store.ts';

interface Marked {
  path: string;
  durationSeconds: number;
  /** The events that its files give it. */
  listed: LabelledEvent[] | null;
  /** What a new event is called until one has been named. */
  firstLabel?: string;
  /** Brings a time into view. */
  reveal(seconds: number): void;
}

/** The events of the recording in view, and the ways to change them. An event is known by its place in the list. */
export interface Marking extends Marked {
  events: LabelledEvent[];
  /** Whether the user's events stand in for those of the files. */
  isChanged: boolean;
  chosen: number | null;
  choose(index: number | null): void;
  add(span: Span): void;
  change(index: number, change: Partial<LabelledEvent>): void;
  remove(index: number): void;
  /** Null if there is nothing to take back. */
  undo: (() => void) | null;
  /** Moves the focus to the chosen event, or to the field that names it, once that has been drawn. */
  focus(on: 'mark' | 'label'): void;
  focusRef(on: 'mark' | 'label'): (element: HTMLElement | null) => void;
}

interface Session {
  path: string;
  chosen: number | null;
  earlier: (LabelledEvent[] | undefined)[];
}

const UNDO_STEPS = 100;

export function useMarking(recording: Marked): Marking {
  const { path, listed, firstLabel } = recording;
  const own = useDraft(({ cohorts, shown }) => cohorts[shown]?.corrections?.events?.find(([of]) => of === path)?.[1]);
  const markLabel = useDraft(({ settings }) => taskNamed(settings.task).markLabel ?? 'event');
  const [session, setSession] = useState<Session | null>(null);
  const [lastLabel, setLastLabel] = useState<string>();
  const wantedFocus = useRef<'mark' | 'label' | null>(null);
  const { chosen = null, earlier = [] } = session?.path === path ? session : {};
  const events = own ?? listed ?? [];

  function edit(changed: LabelledEvent[], chosen: number | null): void {
    setSession({ path, chosen, earlier: [...earlier.slice(1 - UNDO_STEPS), own] });
    // An event that was marked by mistake and deleted must not turn an unlabelled recording into background.
    void markEvents(path, changed.length === 0 && listed === null ? undefined : changed);
  }

  function undo(): void {
    setSession({ path, chosen: null, earlier: earlier.slice(0, -1) });
    void markEvents(path, earlier.at(-1));
  }

  return {
    ...recording,
    events,
    isChanged: own !== undefined,
    chosen: chosen !== null && chosen < events.length ? chosen : null,
    choose: (index) => setSession((now) => ({ path, earlier: now?.path === path ? now.earlier : [], chosen: index })),
    add(span) {
      wantedFocus.current = 'label';
      edit([...events, { ...span, label: lastLabel ?? firstLabel ?? markLabel }], events.length);
    },
    change(index, change) {
      if (change.label) setLastLabel(change.label);
      edit(events.with(index, { ...events[index], ...change }), index);
    },
    remove: (index) => edit(events.toSpliced(index, 1), null),
    undo: earlier.length > 0 ? undo : null,
    focus(on) {
      wantedFocus.current = on;
      setSession((now) => now && { ...now });
    },
    focusRef: (on) => (element) => {
      if (!element || wantedFocus.current !== on) return;
      wantedFocus.current = null;
      element.focus({ preventScroll: on === 'mark' });
      if (element instanceof HTMLInputElement) element.select();
    },
  };
}
