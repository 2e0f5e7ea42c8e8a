import { Share2, Trash2 } from 'lucide-react';
import { type ReactElement, useCallback } from 'react';
import { type Device, DEVICES } from '../../scalp/devices.ts';
import { isScored } from '../../study/layouts.ts';
import { describeOrigin, onlyCohortsOf, rowOf } from '../../study/query/scores.ts';
import type { Study } from '../../study/study.ts';
import { comfortOf } from '../../tradeoff/comfort.ts';
import { channelCountOf, measureElectrodes } from '../../tradeoff/measures.ts';
import { IconButton, Panel } from '../common/controls.tsx';
import { AucCaption, CohortFacts, WearFacts } from '../common/facts.tsx';
import { formatAucInterval, formatScore, plural } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { Term } from '../common/Term.tsx';
import { copyLinkTo } from '../export/copy-link.ts';
import { HeadDiagram } from '../head/HeadDiagram.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { useAnswer, useScores } from '../state/analysis.ts';
import { DEFAULT_CHOICES, STUDY_CHOICES } from '../state/choices.ts';
import { choose, useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { useStudies } from '../state/studies.ts';
import { Distribution } from './Distribution.tsx';
import { Improvements } from './Improvements.tsx';
import { setSaved, useOwnDevices } from './own-devices.ts';

function OwnTools({ device: { id, name } }: { device: Device }): ReactElement {
  const choices = useChoices();
  const saved = useOwnDevices(({ ids }) => ids.includes(id));
  const remove = (): void => {
    setSaved(id, false);
    choose({
      ...(choices.first === id && { first: DEFAULT_CHOICES.first }),
      ...(choices.second === id && { second: DEFAULT_CHOICES.second }),
    });
  };
  return (
    <div className="row tools screen-only">
      {!saved && (
        <button type="button" onClick={() => setSaved(id, true)}>
          Save
        </button>
      )}
      <IconButton
        icon={Share2}
        label={`Copy a link to ${name}`}
        onClick={() => copyLinkTo(choices.first === id ? choices : { ...choices, second: id })}
      />
      {saved && <IconButton icon={Trash2} label={`Delete ${name}`} onClick={remove} />}
    </div>
  );
}

function WayOut({ device }: { device: Device }): ReactElement {
  const able = Object.entries(useStudies(({ open }) => open)).find(
    ([, study]) => study && rowOf(study, device.electrodes) >= 0,
  );
  if (!able) return <ViewLink to={{ view: 'new' }}>Score it on recordings of your own</ViewLink>;
  return <ViewLink to={{ ...STUDY_CHOICES, study: able[0] }}>See it scored in “{able[1].name}”</ViewLink>;
}

export function DeviceCard({ study, device }: { study: Study; device: Device }): ReactElement {
  const { power, battery } = useChoices();
  const palette = usePalette();
  const name = useNamer();
  const { electrodes } = device;
  const [row, [own]] = [rowOf(study, device.electrodes), useScores(study, [device.electrodes])];
  const reason =
    row >= 0 || !own
      ? null
      : isScored(own)
        ? `Its AUC is ${formatScore(study, own.auc.value)}. ${describeOrigin(own, onlyCohortsOf(study, own))}`
        : own.reason;
  const { latest: score } = useAnswer(
    study,
    useCallback(async (remote) => (isScored(own) ? remote.deviceScore(own, power) : null), [own, power]),
  );
  const powerMw = measureElectrodes(electrodes, 'power', power, channelCountOf(study.montage, electrodes));
  const diameterCm = comfortOf(electrodes, 'diameter', study.montage);
  const isWeak = study.scores.aucLow[row] <= 0.5;
  const tools = DEVICES.includes(device) ? (
    <span className="caption">{plural(electrodes.length, 'electrode')}</span>
  ) : (
    <OwnTools device={device} />
  );
  return (
    <Panel title={device.name} className="card device-card" tools={tools}>
      <div className="device-summary">
        <HeadDiagram montage={study.montage} {...{ electrodes, palette, name }} size={148} />
        <div className="stack">
          <div className="headline">
            <div>
              <AucCaption study={study} />
              <strong className={reason ? 'muted' : ''}>
                {reason ? 'No score' : formatScore(study, study.scores.auc[row])}
              </strong>
            </div>
          </div>
          {!reason && (
            <p className="caption">
              <Term of="interval">95% interval</Term> <b>{formatAucInterval(study, row)}</b>
              <br />
              {isWeak && <b className="warning">Not clearly better than guessing</b>}
              {isWeak && <br />}
              {score && score.shareOfFullCap !== null && (
                <>
                  <Term of="share">Share of the full cap</Term> <b>{Math.round(100 * score.shareOfFullCap)}%</b>
                </>
              )}
            </p>
          )}
          <p className="caption">{electrodes.map(name).join(' ')}</p>
        </div>
      </div>
      {!reason && <CohortFacts {...{ study, row }} />}
      <WearFacts {...{ powerMw, battery }} comforts={[['diameter', diameterCm]]} />
      {!reason ? (
        <>
          <Distribution {...{ study, row, score }} />
          {score && <Improvements score={score} />}
        </>
      ) : (
        <p className="no-score">
          {reason}{' '}
          <span className="screen-only">
            <WayOut device={device} />
          </span>
        </p>
      )}
    </Panel>
  );
}
