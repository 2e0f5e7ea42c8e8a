import { useMemo } from 'react';
import { isSameLayout, sitesOfLayout } from '../../scalp/layout.ts';
import type { Score, Unscored } from '../../study/layouts.ts';
import { useScores } from './analysis.ts';
import { namesAt, type Trade } from './trade.ts';

/** The design on the head: any set of sites, in the study's table or not. */
export interface Chosen {
  /** Its electrodes, or its channels where they were drawn. */
  layout: string[];
  electrodes: string[];
  /** Undefined while it is being scored, and without electrodes. */
  score: Score | Unscored | undefined;
}

export function chosenLayout({ study, choices, topPick }: Trade): string[] {
  return [...(choices.design ?? (topPick < 0 ? [] : namesAt(study, topPick)))];
}

/** A score may name a channel the other way round than it was drawn, and the drawn one is what gets built. */
export const channelsAsDrawn = ({ channels }: Score, layout: readonly string[]): string[] =>
  channels.map((own) => layout.find((part) => isSameLayout([part], [own])) ?? own);

export function useChosen(trade: Trade): Chosen {
  const key = chosenLayout(trade).join();
  const layout = useMemo(() => (key === '' ? [] : key.split(',')), [key]);
  const electrodes = useMemo(() => sitesOfLayout(layout), [layout]);
  const [score] = useScores(trade.study, layout.length > 0 ? [layout] : []);
  return useMemo(() => ({ layout, electrodes, score }), [layout, electrodes, score]);
}
