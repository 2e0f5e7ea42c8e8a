export const ALARM_EXPERIMENTS = {
  alarms: { result: 'alarms', about: 'run detectors through whole recordings; --electrodes adds a design' },
  'cnn-lstm': { result: 'ladder', about: 'train a CNN-LSTM on ever fewer channels; takes --sizes and --episodes' },
  'ear-channels': { result: 'earChannels', about: 'the same with and without A1 and A2, on simulated recordings' },
} as const;
