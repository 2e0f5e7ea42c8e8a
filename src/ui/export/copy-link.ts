import { copy } from '../common/copy.ts';
import type { Choices } from '../state/choices.ts';
import { addressOf } from '../state/history.ts';

export const copyLinkTo = (choices: Choices): Promise<void> => copy('link', location.origin + addressOf(choices));
