import { InvalidArgumentError, Option } from 'commander';
import { EVENT_RULES } from '../../experiments/alarms/events/scoring.ts';
import { parseDecimal } from '../../recordings/text/numbers.ts';

export function rulesOption(): Option {
  return new Option('--rules <RULES>', 'how detections are matched with seizures')
    .choices(Object.keys(EVENT_RULES))
    .default('any-overlap');
}

export function numberFrom(least: number, most: number): (text: string) => number {
  return (text) => {
    const value = parseDecimal(text);
    if (value >= least && value <= most) return value;
    throw new InvalidArgumentError(`Give a number from ${least} to ${most}.`);
  };
}
