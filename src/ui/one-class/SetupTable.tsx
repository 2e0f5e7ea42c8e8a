import { min } from 'd3-array';
import { scaleLinear, type ScaleLinear } from 'd3-scale';
import { Trash2 } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Comparison, MethodScores, SetupRow } from '../../experiments/one-class/comparison.ts';
import { METHOD_NAMES, setupTitle } from '../../experiments/one-class/describe.ts';
import { METHODS } from '../../experiments/one-class/detectors/protocol.ts';
import { REFERENCE_SETUP } from '../../experiments/one-class/setups.ts';
import { bipolarMontage } from '../../scalp/montages.ts';
import { Axes, ticksOn } from '../common/Chart.tsx';
import { IconButton } from '../common/controls.tsx';
import { usePalette } from '../common/palette.ts';
import { WideTable } from '../common/Table.tsx';
import { HeadDiagram } from '../head/HeadDiagram.tsx';
import { useNamer } from '../state/preferences.ts';
import { channelLabel, Estimate } from './parts.tsx';

const WIDTH = 240;
const xOf = (from: number): ScaleLinear<number, number> => scaleLinear([from, 1], [10, WIDTH - 10]).clamp(true);

function StripAxis({ from }: { from: number }): ReactElement {
  return (
    <svg className="score-strip" width={WIDTH} height={12} aria-hidden>
      <Axes
        area={{ left: 0, right: WIDTH, top: 0, bottom: 0 }}
        x={ticksOn(xOf(from), 5, (tick) => tick.toFixed(1))}
        gap={0}
      />
    </svg>
  );
}

interface StripProps {
  scores: MethodScores;
  /** Where the axis starts. */
  from: number;
  chance: number;
}

/** Each person's F-score, their mean with its interval, and the score of always saying yes. */
function ScoreStrip({ scores: { fScore, fScoreBySubject }, from, chance }: StripProps): ReactElement {
  const x = xOf(from);
  const label = `F-score of each person: ${fScoreBySubject.map((value) => value.toFixed(2)).join(', ')}`;
  return (
    <svg className="score-strip" width={WIDTH} height={60} role="img" aria-label={label}>
      <title>{label}</title>
      <line className="chance" x1={x(chance)} x2={x(chance)} y2={60} />
      {fScoreBySubject.length > 1 && (
        <>
          <line className="interval" x1={x(fScore.low)} x2={x(fScore.high)} y1={22} y2={22} />
          {fScoreBySubject.map((value, subject) => (
            <circle key={subject} className="person" cx={x(value)} cy={36} r={2.75} />
          ))}
        </>
      )}
      <circle className="mean" cx={x(fScore.value)} cy={22} r={4.5} />
    </svg>
  );
}

interface Props {
  comparison: Comparison;
  simulated: boolean;
  onRemove(name: string): void;
}

function Heading({
  row,
  recommended,
  onRemove,
}: {
  row: SetupRow;
  recommended: boolean;
  onRemove(): void;
}): ReactElement {
  const palette = usePalette();
  const name = useNamer();
  return (
    <div className="setup-heading">
      <HeadDiagram
        montage={bipolarMontage(row.name, row.channels, row.sites)}
        electrodes={row.electrodes}
        palette={palette}
        size={52}
      />
      <div>
        <b>{setupTitle(row.name)}</b> {recommended && <span className="badge">Recommended</span>}
        {row.name === REFERENCE_SETUP && <span className="muted">the reference</span>}
        <span className="caption channels">
          {row.channels.map((channel) => (
            <span key={channel}>{channelLabel(channel, name)} </span>
          ))}
        </span>
      </div>
      {!row.fromPaper && <IconButton icon={Trash2} label={`Remove ${row.name}`} onClick={onRemove} />}
    </div>
  );
}

export function SetupTable({ comparison, simulated, onRemove }: Props): ReactElement {
  const { setups, positiveClass, alwaysPositive, recommendation } = comparison;
  const subjects = setups[0].methods.usad.fScoreBySubject.length;
  const lowest = min(setups, ({ methods: { usad } }) =>
    min([subjects > 1 ? usad.fScore.low : 1, ...usad.fScoreBySubject]),
  );
  const from = Math.floor(10 * Math.min(lowest!, alwaysPositive, 0.5)) / 10;
  const withQuoted = setups.some(({ quoted }) => quoted);
  const caption = `F-score of ${positiveClass}${simulated ? ', on simulated recordings' : ''}`;
  const titles = METHODS.slice(1).map((method) => METHOD_NAMES[method]);
  return (
    <WideTable label={caption} className="setups">
      <caption>{caption}</caption>
      <thead>
        <tr>
          <th scope="col" className="text">
            Set-up
          </th>
          <th scope="col">{METHOD_NAMES.usad}</th>
          <th scope="col" className="strip">
            <span className="visually-hidden">By person</span>
            <StripAxis from={from} />
          </th>
          {['Its AUC', ...titles, ...(withQuoted ? ['Published'] : [])].map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {setups.map((row) => (
          <tr key={row.name}>
            <th scope="row" className="text">
              <Heading row={row} recommended={row.name === recommendation?.name} onRemove={() => onRemove(row.name)} />
            </th>
            <td className="main">
              <Estimate of={row.methods.usad.fScore} subjects={subjects} />
            </td>
            <td className="strip">
              <ScoreStrip scores={row.methods.usad} from={from} chance={alwaysPositive} />
            </td>
            {[row.methods.usad.auc, ...METHODS.slice(1).map((method) => row.methods[method].fScore)].map((own, i) => (
              <td key={i}>
                <Estimate of={own} subjects={subjects} />
              </td>
            ))}
            {withQuoted && (
              <td className="quoted">
                {row.quoted?.fScore.toFixed(2)}{' '}
                {row.quoted && <span className="caption">± {row.quoted.spread.toFixed(2)}</span>}
              </td>
            )}
          </tr>
        ))}
      </tbody>
    </WideTable>
  );
}
