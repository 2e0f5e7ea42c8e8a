"""Holds the bundled dementia study against the usual classifier, retrained for each design. Needs MNE and scikit-learn.

electrode-studio rank dementia --format json --sizes 2-4 --top all | python3 e2e/dementia-peer.py FOLDER

The classifier is a logistic regression on the log powers, in five bands, of every difference between two of a design's
electrodes: 12 s windows, five folds by person, held-out scores pooled.
"""
import csv, glob, itertools, json, sys
import mne, numpy as np
from scipy.signal import welch
from scipy.stats import spearmanr
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import roc_auc_score
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler

BANDS_HZ = [(0.5, 4), (4, 8), (8, 13), (13, 25), (25, 45)]
MODERN = {'T3': 'T7', 'T4': 'T8', 'T5': 'P7', 'T6': 'P8'}
WINDOW_SECONDS = 12

powers, labels, folds = [], [], []
for person, path in enumerate(sorted(glob.glob(f'{sys.argv[1]}/sub-*/eeg/*_eeg.edf'))):
    raw = mne.io.read_raw_edf(path, preload=True, verbose='ERROR')
    rate_hz = int(raw.info['sfreq'])
    names = [MODERN.get(label.split()[-1], label.split()[-1]) for label in raw.ch_names]
    pairs = list(itertools.combinations(sorted(names), 2))
    signals = dict(zip(names, raw.get_data() * 1e6))
    length = WINDOW_SECONDS * rate_hz
    differences = np.array([signals[a] - signals[b] for a, b in pairs])
    event = next(csv.DictReader(open(path.replace('_eeg.edf', '_events.tsv')), delimiter='\t'))
    for start in range(0, raw.n_times - length + 1, length):
        hz, density = welch(differences[:, start:start + length], rate_hz, nperseg=2 * rate_hz)
        powers.append(np.log([density[:, (hz >= low) & (hz < high)].mean(1) for low, high in BANDS_HZ]).T)
        labels.append(event['trial_type'] != 'control')
        folds.append(person % 5)
powers, labels, folds = np.array(powers), np.array(labels), np.array(folds)


def auc_of(electrodes):
    own = [pairs.index(pair) for pair in itertools.combinations(sorted(electrodes), 2)]
    features = powers[:, own].reshape(len(labels), -1)
    scores = np.zeros(len(labels))
    for fold in range(5):
        held = folds == fold
        model = make_pipeline(StandardScaler(), LogisticRegression(C=0.1, max_iter=500))
        scores[held] = model.fit(features[~held], labels[~held]).decision_function(features[held])
    return roc_auc_score(labels, scores)


rows = json.load(sys.stdin)
for size in sorted({len(row['electrodes']) for row in rows}):
    own = [row for row in rows if len(row['electrodes']) == size]
    studio = np.array([row['auc'] for row in own])
    peer = np.array([auc_of(row['electrodes']) for row in own])
    best = studio.argmax()
    print(f'{size} electrodes, {len(own)} designs: Spearman {spearmanr(studio, peer)[0]:.2f}; '
          f'mean AUC {studio.mean():.3f}, classifier {peer.mean():.3f}; '
          f"best {' '.join(own[best]['electrodes'])} {studio[best]:.3f}, classifier {peer[best]:.3f}, its best {peer.max():.3f}")
