import { useMemo } from 'react';
import type { Score, Unscored } from '../../study/layouts.ts';
import { useScores } from './analysis.ts';
import { namesAt, type Trade } from './trade.ts';

/** The design on the head: any set of sites, in the study's table or not. */
export interface Chosen {
  electrodes: string[];
  /** Undefined while it is being scored, and without electrodes. */
  score: Score | Unscored | undefined;
}

export function chosenElectrodes({ study, choices, topPick }: Trade): string[] {
  return [...(choices.design ?? (topPick < 0 ? [] : namesAt(study, topPick)))];
}

export function useChosen(trade: Trade): Chosen {
  const key = chosenElectrodes(trade).join();
  const electrodes = useMemo(() => (key === '' ? [] : key.split(',')), [key]);
  const [score] = useScores(trade.study, electrodes.length > 0 ? [electrodes] : []);
  return useMemo(() => ({ electrodes, score }), [electrodes, score]);
}
