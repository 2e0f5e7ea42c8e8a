export const ARTIFACT_EXPERIMENTS = {
  'artifact-detector': {
    result: 'artifactDetector',
    about: 'train pruned trees that find artifacts; --electrodes names a design',
  },
  'artifact-veto': {
    result: 'artifactVeto',
    about: 'let such trees veto seizure alarms, on simulated recordings; takes --electrodes',
  },
} as const;
