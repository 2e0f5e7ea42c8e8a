import { type FewChannels, stackFor } from './network.ts';

export interface Rung {
  /** The channels that it has apart from the ears'. */
  size: number;
  ears: boolean;
  way: FewChannels;
  layers: number;
  /** Chains lie side by side from left to right, as a kernel sees neighbouring rows together. */
  channels: string[];
}

const TCP =
  'A1-T7 Fp1-F7 F7-T7 T7-P7 P7-O1 Fp1-F3 F3-C3 C3-P3 P3-O1 T7-C3 C3-Cz Cz-C4 C4-T8 Fp2-F4 F4-C4 C4-P4 P4-O2 Fp2-F8 F8-T8 T8-P8 P8-O2 T8-A2'.split(
    ' ',
  );
const isEar = (channel: string): boolean => /A[12]/.test(channel);

/**
 * The text of Shah et al. (2017) gives rules and no lists: keep Cz, mostly leave out Fp1 and Fp2, and have one occipital
 * electrode in the sets of 4 and 2. These sets follow the rules, and each lies within the one before.
 */
const SETS = [
  TCP.filter((channel) => !isEar(channel)),
  TCP.filter((channel) => !isEar(channel) && !channel.startsWith('Fp')),
  'F7-T7 T7-P7 P3-O1 C3-Cz Cz-C4 P4-O2 F8-T8 T8-P8'.split(' '),
  'F7-T7 P3-O1 Cz-C4 F8-T8'.split(' '),
  'P3-O1 Cz-C4'.split(' '),
];

/** Every row of the paper's tables 1 and 2. */
export const LADDER: readonly Rung[] = SETS.flatMap((set) => {
  const rung = (ears: boolean, way: FewChannels): Rung => {
    const channels = TCP.filter((channel) => set.includes(channel) || (ears && isEar(channel)));
    return { size: set.length, ears, way, layers: stackFor(channels.length, way).layers, channels };
  };
  const shallow = [8, 4].includes(set.length) ? [rung(false, 'drop-layers')] : [];
  return [rung(true, 'keep-channels'), rung(false, 'keep-channels'), ...shallow];
});

/** A longitudinal montage such as CHB-MIT's ties Cz to the midline alone, so these keep it on the ladder. */
export const STAND_INS: Record<string, string | undefined> = { 'C3-Cz': 'Fz-Cz', 'Cz-C4': 'Cz-Pz' };
