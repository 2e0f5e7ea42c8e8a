import type { Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { SECURITY_POLICY } from '../cli/security-policy.ts';

/** The development server needs inline scripts, so only a build has the policy. */
export function securityPolicy(): Plugin {
  return {
    name: 'security-policy',
    apply: 'build',
    transformIndexHtml: (html) =>
      html.replace(
        /<meta charset.*>/,
        `$&\n    <meta http-equiv="Content-Security-Policy" content="${SECURITY_POLICY}" />`,
      ),
  };
}

/** A service worker that keeps the whole build. `ui/state/offline.ts` registers it. */
export function offline(): Plugin[] {
  return VitePWA({
    injectRegister: false,
    manifest: false,
    workbox: {
      globPatterns: ['**/*'],
      // A study's outputs are large and most visits need none, so they are kept from their first use.
      globIgnores: ['**/*.outputs'],
      importScripts: ['earlier-releases.js'],
      runtimeCaching: [
        {
          urlPattern: /\.outputs$/,
          handler: 'CacheFirst',
          options: { cacheName: 'outputs', expiration: { maxEntries: 8 } },
        },
        {
          // What the precache lacks here is of an earlier release, which a tab that is still open may ask for.
          urlPattern: /\/assets\//,
          handler: async ({ request }) => (await caches.match(request.url)) ?? fetch(request),
        },
      ],
      maximumFileSizeToCacheInBytes: 2 ** 25,
      clientsClaim: true,
      inlineWorkboxRuntime: true,
      // The views differ only after the #, and other pages can lie under the same path.
      navigateFallback: null,
      ignoreURLParametersMatching: [/./],
    },
  });
}
