import type { Random } from '../stats/random.ts';
import trainingBase64 from './assembly/training.ts?assemblyscript';
import { instantiate, LANES, VECTOR_BYTES } from './instantiate.ts';

type Differentiable = 'dense' | 'activate' | 'normalise' | 'broadcast' | 'attend';
type Routine = Differentiable | `${Differentiable}Gradient` | 'pack' | 'accumulate' | 'toLanes';

/** `[rows, columns]` vectors, each of which holds one number for four windows. The stride is in bytes. */
export interface Matrix {
  address: number;
  rows: number;
  columns: number;
  stride: number;
}

/** All of a network's weights in one array, and the sizes of the parts that lie one after another in it. */
export interface JoinedWeights {
  weights: Float32Array;
  sizes: number[];
}

export function joinWeights(parts: readonly number[][]): JoinedWeights {
  return { weights: Float32Array.from(parts.flat()), sizes: parts.map(({ length }) => length) };
}

/** A network's output, and the way from that output's gradient to the weights'. Both are valid until the next pass. */
export interface ForwardPass {
  output: Float32Array;
  backward(gradient: Float32Array): Float32Array;
}

export interface Network extends JoinedWeights {
  /** With a generator for dropout it trains, and without one it scores. */
  forward(input: Float32Array, random?: Random): ForwardPass;
}

export const sigmoid = (x: number): number => 1 / (1 + Math.exp(-x));

const [STORE, ADD] = [0, 2];
/** Memory has two halves, and every number's gradient lies at the same place in the second. Untouched pages cost nothing.
 * The odd 2 kB keeps a number and its gradient from competing for one line of the processor's cache. */
export const HALF_BYTES = 256 * 2 ** 20 + 2048;
const FIRST_BYTE = 1024;

let shared: Promise<Tape> | undefined;

/**
 * Runs layers in WebAssembly SIMD, and remembers how to run their gradients in reverse. A network adds a layer of its own
 * by working on arrays from `allocate` and calling `record`. An array's `byteOffset` is its address for a kernel.
 */
export class Tape {
  private free = FIRST_BYTE;
  private weights: Float32Array = new Float32Array();
  private undo: (() => void)[] = [];

  private constructor(
    private readonly routines: Record<Routine, (...numbers: number[]) => number>,
    readonly memory: WebAssembly.Memory,
  ) {}

  /** A thread has one tape, on which its networks take turns. */
  static open(): Promise<Tape> {
    if (shared) return shared;
    const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * HALF_BYTES) / 65536) });
    return (shared = instantiate<Routine>(trainingBase64, memory).then((routines) => new Tape(routines, memory)));
  }

  /** Forgets the last pass, and gives the parts of the weights on the tape. */
  start({ weights, sizes }: JoinedWeights): Float32Array[] {
    [this.free, this.undo] = [FIRST_BYTE, []];
    this.weights = this.copy(weights);
    let end = 0;
    return sizes.map((size) => this.weights.subarray(end, (end += size)));
  }

  /** Notes how a layer passes its result's gradient on to its input and weights. */
  record(undo: () => void): void {
    this.undo.push(undo);
  }

  /** The weights' gradient. `seed` writes that of the result, once all gradients have been cleared. */
  backward(seed: () => void): Float32Array {
    this.floats(HALF_BYTES, this.free / 4).fill(0);
    seed();
    for (let step = this.undo.length - 1; step >= 0; step--) this.undo[step]();
    return this.gradientOf(this.weights);
  }

  finish(output: Float32Array): ForwardPass {
    return { output, backward: (gradient) => this.backward(() => this.gradientOf(output).set(gradient)) };
  }

  private floats(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  valuesOf({ address, rows, stride }: Matrix): Float32Array {
    return this.floats(address, (rows * stride) / 4);
  }

  gradientOf(values: Float32Array): Float32Array {
    return this.floats(values.byteOffset + HALF_BYTES, values.length);
  }

  /** Its contents are left over from earlier. */
  allocate(count: number): Float32Array {
    const address = this.free;
    this.free += Math.ceil(count / 16) * 64;
    if (this.free > HALF_BYTES - FIRST_BYTE)
      throw new Error('This model and batch are too large for the training kernel.');
    return this.floats(address, count);
  }

  copy(values: Float32Array): Float32Array {
    const own = this.allocate(values.length);
    own.set(values);
    return own;
  }

  /** A row has room for a whole number of the blocks of eight that `dense` writes. */
  matrix(rows: number, columns: number): Matrix {
    const stride = Math.ceil(columns / 8) * 8 * VECTOR_BYTES;
    return { address: this.allocate((rows * stride) / 4).byteOffset, rows, columns, stride };
  }

  zeros(rows: number, columns: number): Matrix {
    const matrix = this.matrix(rows, columns);
    this.valuesOf(matrix).fill(0);
    return matrix;
  }

  /** From `[windows, columns]` to that many vectors for each group, end to end. Idle lanes get zeros. */
  toLanes(plain: Float32Array, columns: number, address: number): void {
    const groups = Math.ceil(plain.length / columns / LANES);
    const padded = this.allocate(groups * LANES * columns).fill(0, plain.length);
    padded.set(plain);
    this.routines.toLanes(padded.byteOffset, address, columns, groups);
  }

  /** The kernel is `[inputs, outputs]`. The model's inputs need no gradient of their own. */
  dense(x: Matrix, { byteOffset: kernel }: Float32Array, biases: Float32Array, isInput = false): Matrix {
    const { pack, dense, denseGradient } = this.routines;
    const { byteOffset: bias, length: outputs } = biases;
    const y = this.matrix(x.rows, outputs);
    const packed = this.allocate((x.columns + 9) * (outputs + 9)).byteOffset;
    const [inputBytes, outputBytes] = [x.columns * VECTOR_BYTES, outputs * VECTOR_BYTES];
    pack(kernel, outputs * 4, 4, bias, x.columns, outputs, packed);
    dense(packed, x.address, x.stride, inputBytes, y.address, y.stride, outputBytes, x.rows, STORE);
    this.record(() => {
      const [dy, dKernel, dBias] = [back(y), kernel + HALF_BYTES, bias + HALF_BYTES];
      denseGradient(x.address, x.stride, x.columns, dy, y.stride, outputs, x.rows, dKernel, dBias);
      if (isInput) return;
      pack(kernel, 4, outputs * 4, 0, outputs, x.columns, packed);
      dense(packed, dy, y.stride, outputBytes, back(x), x.stride, inputBytes, x.rows, ADD);
    });
    return y;
  }

  activate(x: Matrix, isGelu: boolean): Matrix {
    const y = this.matrix(x.rows, x.columns);
    const bytes = x.rows * x.stride;
    this.routines.activate(x.address, y.address, bytes, +isGelu);
    this.record(() => this.routines.activateGradient(x.address, back(y), back(x), bytes, +isGelu));
    return y;
  }

  normalise(x: Matrix, epsilon: number): Matrix {
    const { normalise, normaliseGradient } = this.routines;
    const y = this.matrix(x.rows, x.columns);
    normalise(x.address, y.address, x.stride, x.rows, epsilon);
    this.record(() => normaliseGradient(x.address, y.address, back(y), back(x), x.stride, x.rows, epsilon));
    return y;
  }

  /** Adds `x` into `sum`, times a mask of its size if one is given. */
  add(sum: Matrix, x: Matrix, mask?: Float32Array): Matrix {
    const { accumulate } = this.routines;
    const [bytes, maskAddress] = [x.columns * VECTOR_BYTES, mask ? this.copy(mask).byteOffset : 0];
    accumulate(x.address, x.stride, sum.address, sum.stride, bytes, x.rows, maskAddress);
    this.record(() => accumulate(back(sum), sum.stride, back(x), x.stride, bytes, x.rows, maskAddress));
    return sum;
  }

  /** Adds a row's worth of weights, from the one at `first` on, into every row and lane of `sum`. */
  addToAll(sum: Matrix, weights: Float32Array, first = 0): void {
    const [floats, bytes] = [weights.byteOffset + 4 * first, sum.columns * VECTOR_BYTES];
    this.routines.broadcast(floats, sum.address, sum.stride, bytes, sum.rows);
    this.record(() => this.routines.broadcastGradient(floats + HALF_BYTES, back(sum), sum.stride, bytes, sum.rows));
  }

  attend(queries: Matrix, keys: Matrix, values: Matrix, groups: number, heads: number): Matrix {
    const y = this.matrix(queries.rows, queries.columns);
    const count = keys.rows / groups;
    const addresses = [queries, keys, values, y].map(({ address }) => address);
    const scratch = [queries.rows * heads * 2, count].map((vectors) => this.allocate(vectors * LANES).byteOffset);
    const parts = [...addresses, groups, queries.rows / groups, count, y.stride, ...scratch];
    this.routines.attend(...parts);
    this.record(() => this.routines.attendGradient(...parts, HALF_BYTES));
    return y;
  }
}

/** The address of a matrix's gradient. */
const back = ({ address }: Matrix): number => address + HALF_BYTES;

/** Where a window's first number is among the values of a matrix with a row for each group. The rest are `LANES` apart. */
export const placeOf = ({ stride }: Matrix, window: number): number => ((window >> 2) * stride) / 4 + (window & 3);

/** The same row of each of the groups into which a matrix's rows fall, in place. */
export function rowOfGroups(x: Matrix, groups: number, row: number): Matrix {
  return { ...x, address: x.address + row * x.stride, rows: groups, stride: (x.rows / groups) * x.stride };
}
