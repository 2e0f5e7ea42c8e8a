import { notify } from './notices.ts';

/** The first plot, and the study behind it, come before the rest of the build. */
const DELAY_MILLISECONDS = 2000;

async function register(): Promise<void> {
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('sw.js');
  // An open tab keeps the release that it started with, whose files public/earlier-releases.js keeps for it.
  const reload = async (): Promise<void> => {
    // If none is waiting, another tab has let the newer version in already.
    if (!(await registration)?.waiting) return location.reload();
    navigator.serviceWorker.addEventListener('controllerchange', () => location.reload());
    workbox.messageSkipWaiting();
  };
  const offer = (): void => notify('A newer version of the studio is ready.', { label: 'Reload', run: reload });
  workbox.addEventListener('waiting', offer);
  workbox.addEventListener('controlling', ({ isUpdate }) => isUpdate && offer());
  const registration = workbox.register();
  await registration;
}

/** Keeps the build for use without a connection. Where the browser does not allow that, the page works as ever. */
export function keepForOffline(): void {
  if (import.meta.env.PROD && 'serviceWorker' in navigator)
    addEventListener('load', () => setTimeout(() => register().catch(() => {}), DELAY_MILLISECONDS));
}
