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

/** How a kind of work goes on a GPU. */
export interface GpuPlan {
  /** Work of the same kind shares a remembered tryout. */
  kind: string;
  /** Times the same small share of a step, first on WebAssembly and then on WebGPU. It throws if their results differ. */
  tryout(worker: Compute, engine: EngineName): Promise<number>;
  /** The steps that one call takes, and the calls that are made without waiting for each other. */
  together: number;
  inFlight: number;
}

export type TryoutTimes = Record<EngineName, number>;

/** What earlier tryouts of this adapter found, by the kind of work. Neither call fails. */
export interface TryoutMemory {
  get(kind: string): Promise<TryoutTimes | undefined>;
  put(kind: string, times: TryoutTimes): Promise<void>;
}

/** Gets one step at a time on WebAssembly. */
type Perform<T> = (worker: Compute, steps: T[], engine: EngineName) => Promise<void>;

/** The workers of one study, and the engine that they are on. With `auto`, a tryout chooses for each kind of work. */
export class Pool {
  engine: EngineName;
  /** Why WebGPU was given up, if it was. */
  fallbackReason: string | null = null;

  constructor(
    readonly workers: readonly Compute[],
    private choice: EngineChoice,
    private readonly memory?: TryoutMemory,
  ) {
    this.engine = choice === 'webgpu' ? 'webgpu' : 'wasm';
  }

  get size(): number {
    return this.workers.length;
  }

  /** The first workers alone, for work that is timed. */
  first(count: number, choice = this.choice): Pool {
    return new Pool(this.workers.slice(0, count), choice, this.memory);
  }

  async tryOut({ tryout }: GpuPlan, prepare?: Preparation): Promise<TryoutTimes> {
    const time = async (engine: EngineName): Promise<number> => {
      await prepare?.(this.workers[0], engine);
      return tryout(this.workers[0], engine);
    };
    return { wasm: await time('wasm'), webgpu: await time('webgpu') };
  }

  /** Chooses the engine, and prepares the first worker if it is the GPU. */
  private async choose(steps: number, plan: GpuPlan, prepare?: Preparation): Promise<void> {
    if (this.choice === 'auto') {
      const remembered = await this.memory?.get(plan.kind);
      const times = remembered ?? (await this.tryOut(plan, prepare));
      // One GPU does the steps in a row, where WebAssembly does one on each worker at once.
      this.engine = times.webgpu * steps < times.wasm * Math.ceil(steps / this.size) ? 'webgpu' : 'wasm';
      if (!remembered) return this.memory?.put(plan.kind, times);
    }
    if (this.engine === 'webgpu') await prepare?.(this.workers[0], 'webgpu');
  }

  /** Takes steps from the queue, and on a failure puts back those that were not done. */
  private async feedGpu<T>(queue: T[], perform: Perform<T>, { together, inFlight }: GpuPlan): Promise<void> {
    const errors: unknown[] = [];
    const lane = async (): Promise<void> => {
      while (queue.length > 0 && errors.length === 0) {
        const steps = queue.splice(0, together);
        await perform(this.workers[0], steps, 'webgpu').catch((error) => {
          errors.push(error);
          queue.unshift(...steps);
        });
      }
    };
    await Promise.all(Array.from({ length: inFlight }, lane));
    if (errors.length > 0) throw errors[0];
  }

  /**
   * Runs every step: on one worker if there is a GPU to feed, else on all. If the GPU fails, the steps in hand and all
   * later ones go to WebAssembly.
   */
  async run<T>(steps: readonly T[], perform: Perform<T>, prepare?: Preparation, plan?: GpuPlan): Promise<void> {
    const queue = [...steps];
    if (plan && this.choice !== 'wasm' && queue.length > 0) {
      try {
        await this.choose(queue.length, plan, prepare);
        if (this.engine === 'webgpu') await this.feedGpu(queue, perform, plan);
      } catch (error) {
        this.choice = this.engine = 'wasm';
        this.fallbackReason = `${messageOf(error)} The work went on in WebAssembly.`;
      }
    }
    await Promise.all(
      this.workers.slice(0, queue.length).map(async (worker) => {
        await prepare?.(worker, 'wasm');
        while (queue.length > 0) await perform(worker, queue.splice(0, 1), 'wasm');
      }),
    );
  }
}
