import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { findChromium } from '../src/tooling/chromium.js';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));
export const CLI = `${ROOT}dist/node/cli.js`;

export const launchOptions = (...args) => ({ executablePath: findChromium(), args: ['--disable-quic', ...args] });

const HEADLESS_SHELL = '/usr/bin/chromium-headless-shell';

/** The whole browser builds its own toolbar for every test, which Debian's headless shell spares. */
export const testLaunchOptions = (...args) => ({
  ...launchOptions(...args),
  ...(!process.env.CHROMIUM_PATH && existsSync(HEADLESS_SHELL) && { executablePath: HEADLESS_SHELL }),
});

export const SOFTWARE_GPU = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];

/** The production build on a free port. */
export async function startServer(cli = CLI) {
  const server = spawn(process.execPath, [cli, 'serve', '--port', '0'], { stdio: ['ignore', 'pipe', 'inherit'] });
  const [line] = await once(server.stdout, 'data');
  return { url: /http\S+/.exec(String(line))[0], stop: () => server.kill() };
}

/** Runs in the page: when each selector first matched, up to the last of them. */
export function secondsUntil(milestones) {
  const [start, seconds] = [performance.now(), {}];
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      for (const [name, selector] of Object.entries(milestones))
        if (document.querySelector(selector)) seconds[name] ??= +((performance.now() - start) / 1000).toFixed(1);
      if (!(Object.keys(milestones).at(-1) in seconds)) return;
      observer.disconnect();
      resolve(seconds);
    });
    observer.observe(document.body, { subtree: true, childList: true, attributes: true });
  });
}
