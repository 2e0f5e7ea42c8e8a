import type { Montage } from '../scalp/montages.ts';

export const POWER_BASES = ['electrode', 'channel'] as const;

export interface PowerModel {
  /** What takes an input of a converter. The numbers below that name electrodes count channels if this does. */
  per: (typeof POWER_BASES)[number];
  computeMw: number;
  perElectrodeMw: number;
  perConverterMw: number;
  electrodesPerConverter: number;
  /** For each decision of an artifact detector, which makes one a second. 0 for none. */
  artifactMicrojoules: number;
}

/** Quoted from Ingolfsson et al. (2022, table II): artifact or clean, from four channels, on a Mr. Wolf processor. */
export const ARTIFACT_MICROJOULES = 4.03;

/** The X-HEEP processor and ADS1298 converters, as measured and quoted by Amirshahi et al. (2024, section 6.3). */
export const DEFAULT_POWER: PowerModel = {
  per: 'electrode',
  computeMw: 3.7,
  perElectrodeMw: 0.8,
  perConverterMw: 2,
  electrodesPerConverter: 8,
  artifactMicrojoules: 0,
};

export const artifactMw = ({ artifactMicrojoules }: PowerModel): number => artifactMicrojoules / 1000;

export const WHY_POWER_DIFFERS =
  'The paper charges every electrode, but an ADS1298 draws power for each of its eight differential inputs, and bipolar channels share electrodes: Ceribell’s ten electrodes make eight channels, which fit one converter.';

/** A reference that the montage charges for is one more electrode. It makes no channel of its own. */
export function powerMw(
  electrodeCount: number,
  channelCount: number,
  model: PowerModel = DEFAULT_POWER,
  { chargesReference }: Pick<Montage, 'chargesReference'> = {},
): number {
  const inputs = model.per === 'channel' ? channelCount : electrodeCount + (chargesReference ? 1 : 0);
  const sensingMw =
    model.perElectrodeMw * inputs + model.perConverterMw * Math.ceil(inputs / model.electrodesPerConverter);
  // Rounding drops the binary dust, so that a limit of 8.9 mW admits a design of 8.9 mW.
  return Math.round(1e9 * (model.computeMw + sensingMw + artifactMw(model))) / 1e9;
}

export interface Battery {
  capacityMah: number;
  volts: number;
}

export const DEFAULT_BATTERY: Battery = { capacityMah: 300, volts: 3.7 };

/** An upper bound: it counts no radio, regulator loss or self-discharge. */
export function batteryHours(drawMw: number, { capacityMah, volts }: Battery = DEFAULT_BATTERY): number {
  return (capacityMah * volts) / drawMw;
}

/** An nRF52840 at 0 dBm and 1 Mbit/s, on 3 V with its DC/DC converter (Nordic's product specification). */
const RADIO = { transmitMw: 3 * 4.8, receiveMw: 3 * 4.6 };
/** A notification of Bluetooth LE's default size. The radio then listens through two gaps and an empty reply. */
const PACKET = { payloadBits: 8 * 20, transmitMicroseconds: 8 * (20 + 17), receiveMicroseconds: 150 + 80 + 150 };

export const RADIO_NANOJOULES_PER_BIT =
  (RADIO.transmitMw * PACKET.transmitMicroseconds + RADIO.receiveMw * PACKET.receiveMicroseconds) / PACKET.payloadBits;

/** As an ADS1298 gives them. */
export const SAMPLE_BITS = 24;

/** What the radio adds to stream every sample, if no packet is lost. */
export const radioMw = (channelCount: number, rateHz: number): number =>
  (channelCount * rateHz * SAMPLE_BITS * RADIO_NANOJOULES_PER_BIT) / 1e6;
