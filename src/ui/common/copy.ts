import { dismiss, notify } from '../state/notices.ts';

/** Puts text on the clipboard and says so. `what` is a noun, such as "link". */
export async function copy(what: string, text: string): Promise<void> {
  const copied = `The ${what} is copied.`;
  try {
    await navigator.clipboard.writeText(text);
    notify(copied);
    setTimeout(() => dismiss(copied), 2500);
  } catch {
    notify(`This browser would not copy the ${what}. Here it is: ${text}`);
  }
}
