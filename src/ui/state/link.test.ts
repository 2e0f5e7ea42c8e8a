import fc from 'fast-check';
import { expect, test } from 'vitest';
import { NO_CONSTRAINTS } from '../../tradeoff/constraints.ts';
import { DEFAULT_CHOICES } from './choices.ts';
import { readLink, writeLink } from './link.ts';

const LINK =
  '#v=1&view=report&study=mine&design=F7,T7&weights=1,0.25,3&auc=0.8~&size=2~6&symmetric=1&offhair=1&require=T7&forbid=Cz,Pz' +
  '&comfort=wire&powermodel=1,2,3,4&artifactenergy=4.03&battery=100,3&x=power&y=size&spread=0&head=worth&device=insight&pins=F7,T7~F8,T8';

test('a version 1 link keeps its meaning', () => {
  const { choices, unread } = readLink(LINK);
  expect(unread).toEqual([]);
  expect(choices).toMatchObject({
    design: ['F7', 'T7'],
    weights: [1, 0.25, 3],
    constraints: {
      ranges: { auc: [0.8, null], size: [2, 6] },
      symmetric: true,
      offTheHair: true,
      required: ['T7'],
      forbidden: ['Cz', 'Pz'],
    },
    power: { computeMw: 1, perElectrodeMw: 2, perConverterMw: 3, electrodesPerConverter: 4, artifactMicrojoules: 4.03 },
    pins: [
      ['F7', 'T7'],
      ['F8', 'T8'],
    ],
  });
  expect(writeLink(choices)).toBe(LINK);
  expect(writeLink(DEFAULT_CHOICES)).toBe('');
});

test('bad parts are named and the rest is kept', () => {
  const { choices, unread } = readLink('#weights=1,-2,3&design=f7,t3&constructor=1&powermodel=1,1,1,0&v=2');
  expect(unread).toEqual(['weights', 'constructor', 'powermodel', 'v']);
  expect(choices).toEqual({ ...DEFAULT_CHOICES, constraints: NO_CONSTRAINTS, design: ['F7', 'T7'] });
});

test('any mangling leaves choices that make a clean link', () => {
  const clean = (at, length, text) => {
    const { choices } = readLink(LINK.slice(0, at) + text + LINK.slice(at + length));
    expect(readLink(writeLink(choices))).toEqual({ choices, unread: [] });
  };
  fc.assert(fc.property(fc.nat(LINK.length), fc.nat(9), fc.string(), clean), { seed: 1, numRuns: 500 });
});

test('a link holds the form, the limit with an electrode lost, the charge by channel and the head’s size', () => {
  const link = '#v=1&loose=0.7~&form=ear&powerper=channel&circumference=54.5&x=loose';
  const { choices } = readLink(link);
  expect(choices).toMatchObject({
    constraints: { form: 'ear', ranges: { loose: [0.7, null] } },
    power: { per: 'channel' },
    circumferenceCm: 54.5,
  });
  expect(writeLink(choices)).toBe(link);
  expect(readLink('#form=hat&circumference=560').unread).toEqual(['form', 'circumference']);
});

test('a link holds the open questions, and what is chosen within them', () => {
  const link = '#v=1&view=evidence&questions=people,max-hz&shown=sizes~all,start~2';
  const { choices } = readLink(link);
  expect(choices).toMatchObject({ questions: ['people', 'max-hz'], shown: { sizes: 'all', start: '2' } });
  expect(writeLink(choices)).toBe(link);
  expect(readLink('#questions=a,,b&shown=sizes').unread).toEqual(['questions', 'shown']);
});

test('both sides is left to the task only by an address that the page did not write, without a design or limits', () => {
  const bothSides = (link) => readLink(link).choices.constraints.bothSides;
  expect(['', '#study=seizure', '#view=devices'].map(bothSides)).toEqual([null, null, null]);
  expect(['#v=1&weights=1,1,1', '#design=F7,T7', '#size=4~4'].map(bothSides)).toEqual([false, false, false]);
  for (const on of [true, false])
    expect(bothSides(writeLink({ ...DEFAULT_CHOICES, constraints: { ...NO_CONSTRAINTS, bothSides: on } }))).toBe(on);
});

test('a link holds a drawn wiring, as the design, a pin and a device', () => {
  const { choices } = readLink('#design=f8-t4,F7-T3&pins=F7,T7~F7-Cz,T7-Cz&third=F7-F8,T7-T8:Across');
  expect(choices).toMatchObject({
    design: ['F7-T7', 'F8-T8'],
    pins: [
      ['F7', 'T7'],
      ['F7-Cz', 'T7-Cz'],
    ],
    third: 'F7-F8,T7-T8:Across',
  });
  expect(readLink(writeLink(choices))).toEqual({ choices, unread: [] });
  expect(readLink('#design=F7-F7&pins=F7-&third=F7-T7-P7').unread).toEqual(['design', 'pins', 'third']);
});
