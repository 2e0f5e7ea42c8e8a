import { NORM_EPSILON } from '../model/weights.ts';
import trainingBase64 from './assembly/training.ts?assemblyscript';
import { instantiate, LANES, VECTOR_BYTES } from './instantiate.ts';

type Routine =
  | 'pack'
  | 'dense'
  | 'denseGradient'
  | 'activate'
  | 'activateGradient'
  | 'normalise'
  | 'normaliseGradient'
  | 'accumulate'
  | 'broadcast'
  | 'broadcastGradient'
  | 'attend'
  | 'attendGradient';

/** `[rows, columns]` vectors, each of which holds one number for four windows. The stride is in bytes. */
export interface Matrix {
  address: number;
  rows: number;
  columns: number;
  stride: number;
}

const [STORE, ADD] = [0, 2];
/** Memory has two halves, and every number's gradient lies at the same place in the second. Untouched pages cost nothing.
 * The odd 2 kB keeps a number and its gradient from competing for one line of the processor's cache. */
const HALF_BYTES = 256 * 2 ** 20 + 2048;

/** Runs layers in WebAssembly SIMD, and remembers how to run their gradients in reverse. */
export class Tape {
  private free = 1024;
  private undo: (() => void)[] = [];

  private constructor(
    private readonly routines: Record<Routine, (...numbers: number[]) => number>,
    private readonly memory: WebAssembly.Memory,
  ) {}

  static async create(): Promise<Tape> {
    const memory = new WebAssembly.Memory({ initial: Math.ceil((2 * HALF_BYTES) / 65536) });
    return new Tape(await instantiate<Routine>(trainingBase64, memory), memory);
  }

  reset(): void {
    [this.free, this.undo] = [1024, []];
  }

  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.memory.buffer, address, count);
  }

  gradientOf(address: number, count: number): Float32Array {
    return this.floats(address + HALF_BYTES, count);
  }

  /** Its contents are left over from earlier. */
  allocate(floats: number): number {
    const address = this.free;
    this.free += Math.ceil(floats / 16) * 64;
    if (this.free > HALF_BYTES - 1024) throw new Error('This model and batch are too large for the training kernel.');
    return address;
  }

  /** A row has room for a whole number of the blocks of eight that `dense` writes. */
  matrix(rows: number, columns: number): Matrix {
    const stride = Math.ceil(columns / 8) * 8 * VECTOR_BYTES;
    return { address: this.allocate((rows * stride) / 4), rows, columns, stride };
  }

  zeros(rows: number, columns: number): Matrix {
    const matrix = this.matrix(rows, columns);
    this.floats(matrix.address, (rows * matrix.stride) / 4).fill(0);
    return matrix;
  }

  /** `seed` writes the gradient of the result, once all gradients have been cleared. */
  backward(seed: () => void): void {
    this.gradientOf(0, this.free / 4).fill(0);
    seed();
    for (let step = this.undo.length - 1; step >= 0; step--) this.undo[step]();
  }

  /** `kernel` and `bias` are the addresses of plain floats. The model's inputs need no gradient of their own. */
  dense(x: Matrix, kernel: number, bias: number, outputs: number, isInput = false): Matrix {
    const { pack, dense, denseGradient } = this.routines;
    const y = this.matrix(x.rows, outputs);
    const packed = this.allocate((x.columns + 9) * (outputs + 9));
    const [inputBytes, outputBytes] = [x.columns * VECTOR_BYTES, outputs * VECTOR_BYTES];
    pack(kernel, outputs * 4, 4, bias, x.columns, outputs, packed);
    dense(packed, x.address, x.stride, inputBytes, y.address, y.stride, outputBytes, x.rows, STORE);
    this.undo.push(() => {
      const dy = y.address + HALF_BYTES;
      denseGradient(
        x.address,
        x.stride,
        x.columns,
        dy,
        y.stride,
        outputs,
        x.rows,
        kernel + HALF_BYTES,
        bias + HALF_BYTES,
      );
      if (isInput) return;
      pack(kernel, 4, outputs * 4, 0, outputs, x.columns, packed);
      dense(packed, dy, y.stride, outputBytes, x.address + HALF_BYTES, x.stride, inputBytes, x.rows, ADD);
    });
    return y;
  }

  activate(x: Matrix, isGelu: boolean): Matrix {
    const y = this.matrix(x.rows, x.columns);
    const bytes = x.rows * x.stride;
    this.routines.activate(x.address, y.address, bytes, +isGelu);
    this.undo.push(() =>
      this.routines.activateGradient(x.address, y.address + HALF_BYTES, x.address + HALF_BYTES, bytes, +isGelu),
    );
    return y;
  }

  normalise(x: Matrix): Matrix {
    const y = this.matrix(x.rows, x.columns);
    this.routines.normalise(x.address, y.address, x.stride, x.rows, NORM_EPSILON);
    this.undo.push(() =>
      this.routines.normaliseGradient(
        x.address,
        y.address,
        y.address + HALF_BYTES,
        x.address + HALF_BYTES,
        x.stride,
        x.rows,
        NORM_EPSILON,
      ),
    );
    return y;
  }

  /** Adds `x` into `sum`, times a mask of its size if one is given. */
  add(sum: Matrix, x: Matrix, mask?: Float32Array): Matrix {
    const bytes = x.columns * VECTOR_BYTES;
    const maskAddress = mask ? this.allocate(mask.length) : 0;
    if (mask) this.floats(maskAddress, mask.length).set(mask);
    this.routines.accumulate(x.address, x.stride, sum.address, sum.stride, bytes, x.rows, maskAddress);
    this.undo.push(() =>
      this.routines.accumulate(
        sum.address + HALF_BYTES,
        sum.stride,
        x.address + HALF_BYTES,
        x.stride,
        bytes,
        x.rows,
        maskAddress,
      ),
    );
    return sum;
  }

  /** Adds the plain floats at an address into every row and lane of `sum`. */
  addToAll(sum: Matrix, floats: number): void {
    const bytes = sum.columns * VECTOR_BYTES;
    this.routines.broadcast(floats, sum.address, sum.stride, bytes, sum.rows);
    this.undo.push(() =>
      this.routines.broadcastGradient(floats + HALF_BYTES, sum.address + HALF_BYTES, sum.stride, bytes, sum.rows),
    );
  }

  attend(queries: Matrix, keys: Matrix, values: Matrix, groups: number, heads: number): Matrix {
    const y = this.matrix(queries.rows, queries.columns);
    const count = keys.rows / groups;
    const scratch = [this.allocate(queries.rows * heads * 2 * LANES), this.allocate(count * LANES)];
    const parts = [
      queries.address,
      keys.address,
      values.address,
      y.address,
      groups,
      queries.rows / groups,
      count,
      y.stride,
      ...scratch,
    ];
    this.routines.attend(...parts);
    this.undo.push(() => this.routines.attendGradient(...parts, HALF_BYTES));
    return y;
  }
}

/** The same row of each of the groups into which a matrix's rows fall, in place. */
export function rowOfGroups(x: Matrix, groups: number, row: number): Matrix {
  return {
    address: x.address + row * x.stride,
    rows: groups,
    columns: x.columns,
    stride: (x.rows / groups) * x.stride,
  };
}
