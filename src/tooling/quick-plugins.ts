import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import type { Plugin } from 'vite';

const CACHE = 'node_modules/.cache/kernels';

/** The page, its workers, the command line and the tests each ask for every kernel, which is then compiled only once. */
export function withKeptKernels(compiler: Plugin): Plugin {
  const compile = compiler.load as Extract<Plugin['load'], (...parts: never[]) => unknown>;
  return {
    ...compiler,
    async load(id, options) {
      if (!id.endsWith('?assemblyscript')) return null;
      const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
        .filter((path) => /assembly[\\/].*\.ts$|wasm-plugins\.ts$/.test(path))
        .map((path) => resolve('src', path));
      for (const path of sources) this.addWatchFile(path);
      const hash = createHash('sha256').update(id);
      for (const path of [...sources, 'package-lock.json']) hash.update(readFileSync(path));
      const kept = `${CACHE}/${hash.digest('hex')}`;
      try {
        return readFileSync(kept, 'utf8');
      } catch {
        const code = (await compile.call(this, id, options)) as string;
        mkdirSync(CACHE, { recursive: true });
        writeFileSync(`${kept}.${process.pid}`, code);
        renameSync(`${kept}.${process.pid}`, kept);
        return code;
      }
    },
  };
}

/**
 * Vitest calls a getter at each use of an imported name, which slows the inner loops. This reads each name once. That is
 * sound because no imports form a cycle, and no module exports a variable that changes.
 */
export function importsReadOnce(): Plugin {
  return {
    name: 'imports-read-once',
    enforce: 'post',
    apply: (_, { mode }) => mode === 'test',
    transform(code, id) {
      if (!/\/src\/.*(?<!\.test)\.ts$/.test(id)) return null;
      const bound = code.replace(
        /^import \{([^}\n]+)\} from (".+");$/gm,
        (_, names: string, source: string, at: number) =>
          `import * as module${at} from ${source}; const {${names.replaceAll(' as ', ': ')}} = module${at};`,
      );
      return { code: bound, map: null };
    },
  };
}
