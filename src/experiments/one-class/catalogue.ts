export const ONE_CLASS_EXPERIMENTS = {
  'one-class': { result: 'oneClass', about: 'score set-ups with an autoencoder that is trained on one class' },
} as const;
