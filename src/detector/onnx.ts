// The network as an ONNX model. The numbers of the fields are those of onnx.proto3.

import { range } from 'd3-array';
import { PbfWriter } from 'pbf';
import { isPairModel, NORM_EPSILON } from '../model/weights.ts';
import type { Network } from './detector.ts';
import { foldNetwork, type Tensor } from './folded.ts';

const IR_VERSION = 7;
const OPSET = 13;
const ELEMENT = { float: 1, int64: 7 };
const ATTRIBUTE = { int: 2, ints: 7 };

/** A field's number and its value, which is a whole number, text, bytes or a message. */
type Field = [number, number | string | Uint8Array | Field[]];

function writeFields(fields: Field[], writer: PbfWriter): void {
  for (const [tag, value] of fields) {
    if (typeof value === 'number') writer.writeVarintField(tag, value);
    else if (typeof value === 'string') writer.writeStringField(tag, value);
    else if (value instanceof Uint8Array) writer.writeBytesField(tag, value);
    else writer.writeMessage(tag, writeFields, value);
  }
}

const repeated = (tag: number, values: readonly Field[1][]): Field[] => values.map((value) => [tag, value]);

/** A message of single fields, by their numbers. */
const message = (fields: Record<number, Field[1]>): Field[] =>
  Object.entries(fields).map(([tag, value]) => [Number(tag), value]);

function tensorProto(name: string, { dimensions, values }: Tensor, element: keyof typeof ELEMENT): Field[] {
  const { buffer } = element === 'float' ? Float32Array.from(values) : BigInt64Array.from(values, BigInt);
  return [...repeated(1, dimensions), ...message({ 2: ELEMENT[element], 8: name, 9: new Uint8Array(buffer) })];
}

function valueInfoProto(name: string, dimensions: readonly number[]): Field[] {
  const shape = repeated(1, [message({ 2: 'batch' }), ...dimensions.map((size) => message({ 1: size }))]);
  return message({ 1: name, 2: message({ 1: message({ 1: ELEMENT.float, 2: shape }) }) });
}

const attributeProto = ([name, value]: [string, number | number[]]): Field[] =>
  typeof value === 'number'
    ? message({ 1: name, 3: value, 20: ATTRIBUTE.int })
    : [[1, name], ...repeated(8, value), [20, ATTRIBUTE.ints]];

/** From `features`, `[batch, tokens, inputs]` as they are measured, to `score`, `[batch]`. */
export function onnxOf(network: Network, about: string): Uint8Array {
  const { tokens, inputs, width, heads, tokenHidden } = network.shape;
  const folded = foldNetwork(network);
  const nodes: Field[][] = [];
  const constants = new Map<string, Field[]>();
  const constant = (name: string, tensor = folded[name], element: keyof typeof ELEMENT = 'float'): string => {
    constants.set(name, tensorProto(name, tensor, element));
    return name;
  };
  const whole = (name: string, values: number[]): string =>
    constant(name, { dimensions: [values.length], values }, 'int64');
  const op = (
    type: string,
    from: string[],
    attributes: Record<string, number | number[]> = {},
    to = `${type}_${nodes.length}`,
  ): string => {
    const own = repeated(5, Object.entries(attributes).map(attributeProto));
    nodes.push([...repeated(1, from), ...message({ 2: to, 3: to, 4: type }), ...own]);
    return to;
  };
  const times = (x: string, layer: string): string => op('MatMul', [x, constant(`${layer}_kernel`)]);
  const dense = (x: string, layer: string): string => op('Add', [times(x, layer), constant(`${layer}_bias`)]);
  const normalise = (x: string): string => {
    const centred = op('Sub', [x, op('ReduceMean', [x], { axes: [2] })]);
    const variance = op('ReduceMean', [op('Mul', [centred, centred])], { axes: [2] });
    const epsilon = constant('epsilon', { dimensions: [1], values: [NORM_EPSILON] });
    return op('Div', [centred, op('Sqrt', [op('Add', [variance, epsilon])])]);
  };

  function transformer(centred: string): string {
    const scaled = op('Mul', [centred, constant('input_scale')]);
    const direct = times(scaled, 'direct');
    const embedded = tokenHidden ? op('Add', [direct, times(op('Relu', [dense(scaled, 'token')]), 'embed')]) : direct;
    // The class token is added to a row of zeros after the others, which serves any size of batch.
    const padded = op('Pad', [embedded, whole('one_more_row', [0, 0, 0, 0, 1, 0])]);
    const offsets = [...folded.token_offsets.values, ...folded.class_token.values];
    const normed = normalise(
      op('Add', [padded, constant('offsets', { dimensions: [tokens + 1, width], values: offsets })]),
    );
    // Each column has its head's logits, so the heads need not be split and joined again.
    const byColumn = range(width * width).map((i) => folded.attention_kernel.values[Math.floor(i / (width / heads))]);
    const logits = op('MatMul', [normed, constant('attention', { dimensions: [width, width], values: byColumn })]);
    const weighed = op('Mul', [op('Softmax', [logits], { axis: 1 }), dense(normed, 'value')]);
    const attended = dense(op('ReduceSum', [weighed, whole('over_tokens', [1])]), 'merge');
    const expanded = op('Relu', [dense(normalise(attended), 'expand')]);
    return normalise(op('Add', [attended, dense(expanded, 'contract')]));
  }

  const centred = op('Sub', ['features', constant('input_mean')]);
  const encoded = isPairModel(network.shape) ? centred : transformer(centred);
  op('Squeeze', [dense(op('Flatten', [encoded]), 'score'), whole('last_axis', [1])], {}, 'score');

  const graph = [
    ...repeated(1, nodes),
    ...repeated(5, [...constants.values()]),
    ...message({ 2: 'detector', 11: valueInfoProto('features', [tokens, inputs]), 12: valueInfoProto('score', []) }),
  ];
  const writer = new PbfWriter();
  writeFields(message({ 1: IR_VERSION, 2: 'Electrode Studio', 6: about, 7: graph, 8: message({ 2: OPSET }) }), writer);
  return writer.finish();
}
