import { messageOf } from '../errors/input-error.ts';
import type { GpuKind } from '../sweep/webgpu/device.ts';
import type { Compute, EngineName } from './worker.ts';

export type EngineChoice = 'auto' | EngineName;

export const ENGINE_LABELS: Record<EngineName, string> = { webgpu: 'WebGPU', wasm: 'WebAssembly' };

/** Only a hardware GPU is given a tryout. A software adapter is used only when it is asked for by name. */
export function resolveEngine(choice: EngineChoice, gpu: GpuKind): EngineChoice {
  return gpu === 'none' || (choice === 'auto' && gpu === 'software') ? 'wasm' : choice;
}

/** Each worker runs this before its first step on an engine. */
export type Preparation = (worker: Compute, engine: EngineName) => Promise<void>;
/** Times a small piece of the work, first on WebAssembly and then on WebGPU. It throws if their results differ. */
export type Tryout = (worker: Compute, engine: EngineName) => Promise<number>;

/** The workers of one study, and the engine that they are on. With `auto`, a tryout chooses for each kind of work. */
export class Pool {
  engine: EngineName;
  /** Why WebGPU was given up, if it was. */
  fallbackReason: string | null = null;

  constructor(
    private readonly workers: readonly Compute[],
    private choice: EngineChoice,
  ) {
    this.engine = choice === 'webgpu' ? 'webgpu' : 'wasm';
  }

  get size(): number {
    return this.workers.length;
  }

  /** The first workers alone, for work that is timed. */
  first(count: number, choice = this.choice): Pool {
    return new Pool(this.workers.slice(0, count), choice);
  }

  /** One GPU does the steps in a row, where WebAssembly does one on each worker at once. */
  private async fasterEngine(steps: number, prepare?: Preparation, tryout?: Tryout): Promise<EngineName> {
    if (!tryout) return 'wasm';
    const time = async (engine: EngineName): Promise<number> => {
      await prepare?.(this.workers[0], engine);
      return tryout(this.workers[0], engine);
    };
    const [wasm, webgpu] = [await time('wasm'), await time('webgpu')];
    return webgpu * steps < wasm * Math.ceil(steps / this.size) ? 'webgpu' : 'wasm';
  }

  /**
   * Runs every step: on one worker if there is a GPU to feed, else on all. If the GPU fails, the step in hand and all
   * later ones go to WebAssembly.
   */
  async run<T>(
    steps: readonly T[],
    perform: (worker: Compute, step: T, engine: EngineName) => Promise<void>,
    prepare?: Preparation,
    tryout?: Tryout,
  ): Promise<void> {
    let next = 0;
    if (this.choice !== 'wasm' && steps.length > 0) {
      try {
        if (this.choice === 'auto') this.engine = await this.fasterEngine(steps.length, prepare, tryout);
        else await prepare?.(this.workers[0], 'webgpu');
        for (; this.engine === 'webgpu' && next < steps.length; next++)
          await perform(this.workers[0], steps[next], 'webgpu');
      } catch (error) {
        this.choice = this.engine = 'wasm';
        this.fallbackReason = `${messageOf(error)} The work went on in WebAssembly.`;
      }
    }
    const needed = this.workers.slice(0, steps.length - next);
    await Promise.all(
      needed.map(async (worker) => {
        await prepare?.(worker, 'wasm');
        while (next < steps.length) await perform(worker, steps[next++], 'wasm');
      }),
    );
  }
}
