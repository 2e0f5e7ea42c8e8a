import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { BUNDLED_STUDIES } from '../study/file/bundled.ts';
import { readStudy, STUDY_EXTENSION, writeStudy } from '../study/file/study-file.ts';
import { overviewOf } from '../study/study.ts';

/** Each bundled study whole, and its overview, which the page loads first. */
function studyAssets(): Map<string, Uint8Array> {
  return new Map(
    BUNDLED_STUDIES.flatMap(({ id }): [string, Uint8Array][] => {
      const path = `models/${id}${STUDY_EXTENSION}`;
      const whole = readFileSync(path);
      return [
        [path, whole],
        [`models/${id}.overview${STUDY_EXTENSION}`, writeStudy(overviewOf(readStudy(whole, path)))],
      ];
    }),
  );
}

export function bundledStudies(): Plugin {
  return {
    name: 'bundled-studies',
    generateBundle() {
      for (const [fileName, source] of studyAssets()) this.emitFile({ type: 'asset', fileName, source });
    },
    configureServer(server) {
      server.middlewares.use('/models', (request, response, next) => {
        const asset = studyAssets().get(`models${request.url}`);
        if (asset) response.end(asset);
        else next();
      });
    },
  };
}
