import { type Layer, sigmoid, type Weights } from './layer.ts';

export const UNITS = 16;

/** Each of the `4 * UNITS` gates has a row of weights: for the input, for the last output, and a bias. */
export const gateWidth = (inputs: number): number => inputs + UNITS + 1;

/** One direction, from `[sequences, steps, inputs]` to `[sequences, steps, UNITS]`. Gates are input, forget, output, cell. */
function lstm(steps: number, inputs: number, { values, gradient: dValues }: Weights, reversed: boolean): Layer {
  const width = gateWidth(inputs);
  const stride = reversed ? -1 : 1;
  return (input) => {
    const count = input.length / inputs;
    const order = Array.from({ length: count }, (_, i) => (reversed ? count - 1 - i : i));
    const [output, cells] = [new Float32Array(count * UNITS), new Float32Array(count * UNITS)];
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

    const backward = (gradient: Float32Array): Float32Array => {
      const back = new Float32Array(input.length);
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
        back.set(dJoined.subarray(0, inputs), at * inputs);
      }
      return back;
    };
    return { output, backward };
  };
}

/** Both directions and a sigmoid over their outputs, one for each step. `head` is `2 * UNITS` weights and a bias. */
export function bidirectionalLstm(steps: number, inputs: number, directions: Weights[], head: Weights): Layer {
  return (input) => {
    const passes = directions.map((weights, side) => lstm(steps, inputs, weights, side === 1)(input));
    const output = new Float32Array(input.length / inputs).map((_, at) => {
      let sum = head.values[2 * UNITS];
      for (let i = 0; i < 2 * UNITS; i++)
        sum += head.values[i] * passes[+(i >= UNITS)].output[at * UNITS + (i % UNITS)];
      return sigmoid(sum);
    });
    return {
      output,
      backward(gradient) {
        const dSums = output.map((value, at) => gradient[at] * value * (1 - value));
        for (const d of dSums) head.gradient[2 * UNITS] += d;
        const [forwards, backwards] = passes.map((pass, side) =>
          pass.backward(
            pass.output.map((value, i) => {
              const [d, weight] = [dSums[Math.floor(i / UNITS)], side * UNITS + (i % UNITS)];
              head.gradient[weight] += d * value;
              return d * head.values[weight];
            }),
          ),
        );
        return forwards.map((value, i) => value + backwards[i]);
      },
    };
  };
}
