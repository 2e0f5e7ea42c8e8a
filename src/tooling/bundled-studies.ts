import { readFileSync } from 'node:fs';
import type { Plugin } from 'vite';
import { packArchive } from '../study/file/archive.ts';
import { BUNDLED_STUDIES, outputsPathOf } from '../study/file/bundled.ts';
import { outputParts } from '../study/file/outputs.ts';
import { readStudy, STUDY_EXTENSION, writeStudy } from '../study/file/study-file.ts';
import { overviewOf } from '../study/study.ts';

/** Each bundled study in three files: its overview, which the page loads first, the study, and its outputs. */
function studyAssets(): Map<string, Uint8Array> {
  return new Map(
    BUNDLED_STUDIES.flatMap(({ id }): [string, Uint8Array][] => {
      const path = `models/${id}${STUDY_EXTENSION}`;
      const { outputs, ...study } = readStudy(readFileSync(path), path);
      return [
        [path, writeStudy(study)],
        [`models/${id}.overview${STUDY_EXTENSION}`, writeStudy(overviewOf(study))],
        [outputsPathOf(id, study), packArchive(outputs ? outputParts(outputs) : {})],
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
