export interface PublicSet {
  /** Its folder on PhysioNet. */
  folder: string;
  title: string;
  credit: string;
  licence: string;
  task: string;
}

export const PHYSIONET = 'https://physionet.org';

export const PUBLIC_SETS: Record<string, PublicSet> = {
  chbmit: {
    folder: 'chbmit/1.0.0',
    title: 'CHB-MIT Scalp EEG Database',
    credit: 'Shoeb 2009',
    licence: 'ODC-By 1.0',
    task: 'seizure',
  },
  siena: {
    folder: 'siena-scalp-eeg/1.0.0',
    title: 'Siena Scalp EEG Database',
    credit: 'Detti 2020',
    licence: 'CC BY 4.0',
    task: 'seizure',
  },
  motor: {
    folder: 'eegmmidb/1.0.0',
    title: 'EEG Motor Movement/Imagery Dataset',
    credit: 'Schalk et al. 2004',
    licence: 'ODC-By 1.0',
    task: 'motor',
  },
};
