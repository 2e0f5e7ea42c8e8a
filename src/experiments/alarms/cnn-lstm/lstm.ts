import { sigmoid, type Tape } from '../../../nn/tape.ts';

export const UNITS = 16;

/** Each of the `4 * UNITS` gates has a row of weights: for the input, for the last output, and a bias. */
export const gateWidth = (inputs: number): number => inputs + UNITS + 1;

type Shape = [steps: number, inputs: number];

/** One direction, from `[sequences, steps, inputs]` to `[sequences, steps, UNITS]`. Gates are input, forget, output, cell. */
function lstm(
  tape: Tape,
  input: Float32Array,
  [steps, inputs]: Shape,
  values: Float32Array,
  reversed: boolean,
): Float32Array {
  const width = gateWidth(inputs);
  const stride = reversed ? -1 : 1;
  const count = input.length / inputs;
  const order = Array.from({ length: count }, (_, i) => (reversed ? count - 1 - i : i));
  const [output, cells] = [tape.allocate(count * UNITS), new Float32Array(count * UNITS)];
  const [joined, gates] = [new Float32Array(count * width), new Float32Array(count * 4 * UNITS)];
  const cellBefore = (i: number, unit: number): number =>
    i % steps === 0 ? 0 : cells[(order[i] - stride) * UNITS + unit];
  order.forEach((at, i) => {
    joined.set(input.subarray(at * inputs, (at + 1) * inputs), at * width);
    if (i % steps > 0)
      joined.set(output.subarray((at - stride) * UNITS, (at - stride + 1) * UNITS), at * width + inputs);
    joined[(at + 1) * width - 1] = 1;
    for (let gate = 0; gate < 4 * UNITS; gate++) {
      let sum = 0;
      for (let k = 0; k < width; k++) sum += values[gate * width + k] * joined[at * width + k];
      gates[at * 4 * UNITS + gate] = gate < 3 * UNITS ? sigmoid(sum) : Math.tanh(sum);
    }
    for (let unit = 0, g = at * 4 * UNITS; unit < UNITS; unit++, g++) {
      cells[at * UNITS + unit] = gates[g + UNITS] * cellBefore(i, unit) + gates[g] * gates[g + 3 * UNITS];
      output[at * UNITS + unit] = gates[g + 2 * UNITS] * Math.tanh(cells[at * UNITS + unit]);
    }
  });

  tape.record(() => {
    const [gradient, dInput, dValues] = [output, input, values].map((own) => tape.gradientOf(own));
    const [dJoined, dCell, dGates] = [width, UNITS, 4 * UNITS].map((size) => new Float32Array(size));
    for (let i = count - 1; i >= 0; i--) {
      const at = order[i];
      if (i % steps === steps - 1) for (const carried of [dJoined, dCell]) carried.fill(0);
      for (let unit = 0, g = at * 4 * UNITS; unit < UNITS; unit++, g++) {
        const [admit, keep, emit, fresh] = [gates[g], gates[g + UNITS], gates[g + 2 * UNITS], gates[g + 3 * UNITS]];
        const squashed = Math.tanh(cells[at * UNITS + unit]);
        const dOutput = gradient[at * UNITS + unit] + dJoined[inputs + unit];
        const d = dCell[unit] + dOutput * emit * (1 - squashed * squashed);
        dGates[unit] = d * fresh * admit * (1 - admit);
        dGates[UNITS + unit] = d * cellBefore(i, unit) * keep * (1 - keep);
        dGates[2 * UNITS + unit] = dOutput * squashed * emit * (1 - emit);
        dGates[3 * UNITS + unit] = d * admit * (1 - fresh * fresh);
        dCell[unit] = d * keep;
      }
      dJoined.fill(0);
      for (let gate = 0; gate < 4 * UNITS; gate++) {
        for (let k = 0; k < width; k++) {
          dValues[gate * width + k] += dGates[gate] * joined[at * width + k];
          dJoined[k] += dGates[gate] * values[gate * width + k];
        }
      }
      for (let k = 0; k < inputs; k++) dInput[at * inputs + k] += dJoined[k];
    }
  });
  return output;
}

/** Both directions and a sigmoid over their outputs, one for each step. `head` is `2 * UNITS` weights and a bias. */
export function bidirectionalLstm(
  tape: Tape,
  input: Float32Array,
  shape: Shape,
  weights: Float32Array[],
): Float32Array {
  const [forwards, backwards, head] = weights;
  const sides = [lstm(tape, input, shape, forwards, false), lstm(tape, input, shape, backwards, true)];
  const output = tape.allocate(sides[0].length / UNITS);
  for (const at of output.keys()) {
    let sum = head[2 * UNITS];
    for (let i = 0; i < 2 * UNITS; i++) sum += head[i] * sides[+(i >= UNITS)][at * UNITS + (i % UNITS)];
    output[at] = sigmoid(sum);
  }
  tape.record(() => {
    const [gradient, dHead, ...dSides] = [output, head, ...sides].map((own) => tape.gradientOf(own));
    output
      .map((value, at) => gradient[at] * value * (1 - value))
      .forEach((dSum, at) => {
        dHead[2 * UNITS] += dSum;
        for (let i = 0; i < 2 * UNITS; i++) {
          const [side, place] = [+(i >= UNITS), at * UNITS + (i % UNITS)];
          dHead[i] += dSum * sides[side][place];
          dSides[side][place] = dSum * head[i];
        }
      });
  });
  return output;
}
