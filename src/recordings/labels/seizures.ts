import type { LabelledEvent } from '../recording.ts';
import { byOnset, endOf } from '../spans.ts';

/** SzCORE's `sz` and its subtypes, the TUSZ seizure types, and plain words. */
export const isSeizureLabel = (label: string): boolean =>
  /^(sz([_-].*)?|seiz|(fn|gn|sp|cp|ab|tn|cn|tc|at|my)sz|seizures?([ _#-]*\d+)?|ictal)$/i.test(label.trim());

export const seizureBetween = (onsetSeconds: number, endSeconds: number): LabelledEvent => ({
  onsetSeconds,
  durationSeconds: endSeconds - onsetSeconds,
  label: 'sz',
});

/** Some formats give a marker the length of one sample. */
const isPoint = ({ durationSeconds }: LabelledEvent): boolean => durationSeconds <= 0.02;

/** BrainVision puts a marker's type before its text. */
const textOf = (label: string): string => label.replace(/^(comment|stimulus|event|response)\//i, '');

/** In English, German, Dutch, the Romance languages, Russian, Chinese and Japanese, without accents. */
const SEIZURE = 'seizures?|seiz|szr|sz|ictal|anfalls?|aanval|crise|crisis?|приступа?|发作|發作|発作';
const START = 'onset|start(?:s|ed|ing)?|begin(?:s|ning|n)?|began|beg|on|anfang|debut|inizio|inicio|начало|开始|開始';
const END =
  'end(?:s|ed|ing|e)?|offset|off|stop(?:s|ped)?|over|terminat(?:ion|ed|es)|finish(?:ed|es)?|einde|fine?|fim|конец|结束|結束|終了';
const FILLER = 'of|the|de|la|della|da|des|time|mark|marker|eeg|clinical|electrographic|electrical|epileptic';
/** With the word for a start or an end, these leave no doubt that a seizure is meant. */
const KIND = 'focal|partial|generali[sz]ed|tonic|clonic|myoclonic|atonic|absence|subclinical|complex|simple|left|right';

const [isSeizureWord, isStart, isEnd, isFiller, isKind] = [SEIZURE, START, END, FILLER, KIND].map((source) => {
  const whole = new RegExp(`^(?:${source})$`);
  return (word: string): boolean => whole.test(word);
});
const RUN_TOGETHER = new RegExp(`^(?:(${SEIZURE})(${START}|${END})|(${START}|${END})(?:of)?(${SEIZURE}))$`);

/** Also parts SeizureStart and SZEND. */
const wordsOf = (label: string): string[] =>
  (
    textOf(label)
      .normalize('NFKD')
      .replace(/\p{M}/gu, '')
      .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, ' ')
      .toLowerCase()
      .match(/\p{L}+/gu) ?? []
  ).flatMap((word) => RUN_TOGETHER.exec(word)?.slice(1).filter(Boolean) ?? word);

/** `whole` names a seizure and neither of its ends. */
function edgeOf(label: string): 'start' | 'end' | 'whole' | null {
  const words = wordsOf(label);
  if (words.some(isSeizureWord) && !label.includes('?')) {
    const others = words.filter((word) => !isSeizureWord(word) && !isFiller(word));
    const [edge = '', ...rest] = others.filter((word) => !isKind(word));
    if (rest.length === 0 && isStart(edge)) return 'start';
    if (rest.length === 0 && isEnd(edge)) return 'end';
    if (others.length === 0) return 'whole';
  }
  return isSeizureLabel(textOf(label)) ? 'whole' : null;
}

/** For labels such as "focal seizure" or "sz?", which only the user can place. */
export function mayMeanSeizure(label: string): boolean {
  const words = wordsOf(label);
  return (
    words.some((word) => isSeizureWord(word) || /^seizure|^convuls|^anfall|[发發発]作/.test(word)) &&
    !words.some((word) => /^(no|non|not|pre|post|inter|free)$/.test(word)) &&
    !isSeizureLabel(textOf(label)) &&
    !['start', 'end'].includes(edgeOf(label) ?? '')
  );
}

/** Joins marks such as "Seizure onset" and "Seizure end" into spans. `loose` are the marks that no seizure covers. */
export function joinSeizureMarks(
  events: readonly LabelledEvent[],
  warnings: string[],
): { events: LabelledEvent[]; loose: LabelledEvent[] } {
  const [kept, unpaired, joined]: LabelledEvent[][] = [[], [], []];
  let start: LabelledEvent | null = null;
  const edges = new Map([...new Set(events.map(({ label }) => label))].map((label) => [label, edgeOf(label)]));
  const marksEnds = [...edges.values()].includes('end');
  for (const event of events.toSorted(byOnset)) {
    const [edge, text] = [edges.get(event.label), textOf(event.label)];
    // Some viewers give every mark a length, so that of a start counts only where no end is marked.
    const isSpan = !isPoint(event) && (edge === 'whole' || (edge === 'start' && !marksEnds));
    if (isSpan && isSeizureLabel(text)) kept.push({ ...event, label: text });
    // Alone, a word of another language may mean something else.
    else if (edge === null || (edge === 'whole' && !marksEnds && !/seiz|sz|ictal/i.test(text))) kept.push(event);
    else if (isSpan && edge === 'whole' && !marksEnds) kept.push({ ...event, label: 'sz' });
    else if (edge === 'end' && start) {
      joined.push(seizureBetween(start.onsetSeconds, event.onsetSeconds));
      start = null;
    } else if (edge === 'end') unpaired.push(event);
    // The EEG onset and the clinical onset of one seizure are marked within a minute or so of each other.
    else if (start && event.onsetSeconds - start.onsetSeconds < 60) kept.push(event);
    else {
      if (start) unpaired.push(start);
      start = event;
    }
  }
  if (start) unpaired.push(start);
  if (joined.length > 0) warnings.push('Marks of the start and the end of a seizure were joined into one event, "sz".');
  const seizures = [...kept, ...joined].filter((event) => !isPoint(event) && isSeizureLabel(event.label));
  const isCovered = ({ onsetSeconds }: LabelledEvent): boolean =>
    seizures.some((seizure) => onsetSeconds >= seizure.onsetSeconds - 30 && onsetSeconds <= endOf(seizure) + 30);
  return {
    events: [...kept, ...joined, ...unpaired].sort(byOnset),
    loose: unpaired.filter((mark) => !isCovered(mark)),
  };
}
