import { max, range } from 'd3-array';
import { strToU8, zipSync } from 'fflate';
import { type ReactElement, useMemo, useState } from 'react';
import {
  describeClips,
  describeThresholds,
  eventFacts,
  TUNED,
  whyNoDailyRate,
} from '../../experiments/alarms/describe.ts';
import { alarmOf, detectionFiles } from '../../experiments/alarms/detectors.ts';
import type { Alarm } from '../../experiments/alarms/events/alarm.ts';
import { DEFAULT_POSTPROCESSING, type Postprocessing } from '../../experiments/alarms/events/detection.ts';
import { EVENT_RULES, type EventScores, type RulesName } from '../../experiments/alarms/events/scoring.ts';
import type { Alarms } from '../../experiments/alarms/results.ts';
import type { Study } from '../../study/study.ts';
import { Chart, type Point } from '../common/Chart.tsx';
import { Panel, Segmented, Select } from '../common/controls.tsx';
import { download, fileStem } from '../common/download.ts';
import { NumberField } from '../common/fields.tsx';
import { formatChange } from '../common/format.ts';
import { useChoices } from '../state/history.ts';
import { RunChosenDesign } from './RunChosenDesign.tsx';
import { Timeline } from './Timeline.tsx';

/** Scores are near -1 at the background's prototype and 1 at the seizures', so these reach past both. */
const SHIFTS = range(-30, 31).map((step) => step / 20);

const pointOf = ({ falseAlarmsPer24Hours, falsePositives, sensitivity }: EventScores): Point => [
  falseAlarmsPer24Hours ?? falsePositives,
  100 * (sensitivity ?? 0),
];

function AlarmCurve({ alarm, rules, scores }: { alarm: Alarm; rules: RulesName; scores: EventScores }): ReactElement {
  const points = useMemo(() => SHIFTS.map((shift) => pointOf(alarm.scores(rules, shift))), [alarm, rules]);
  const [now, chosen] = [pointOf(scores), points[SHIFTS.indexOf(0)]];
  return (
    <div className="figure">
      <Chart
        label="Sensitivity against false alarms, as the threshold moves"
        x={{
          domain: [0, Math.max(5, 1.05 * max(points, ([alarms]) => alarms)!)],
          title: scores.falseAlarmsPer24Hours === null ? 'False alarms, counted' : 'False alarms in 24 h',
        }}
        y={{ domain: [0, 100], title: 'Seizures found (%)' }}
      >
        {({ x, y, path }) => (
          <>
            <path className="curve" d={path(...points)} />
            <circle className="validated" cx={x(chosen[0])} cy={y(chosen[1])} r={8} />
            <circle className="chosen" cx={x(now[0])} cy={y(now[1])} r={5.5} />
          </>
        )}
      </Chart>
      <p className="caption">
        The dot is the slider’s threshold, and the ring the one chosen on other subjects. At low thresholds detections
        run together, so their count can fall while specificity does too.
      </p>
    </div>
  );
}

const RULE_NAMES = { 'any-overlap': EVENT_RULES['any-overlap'].name, szcore: EVENT_RULES.szcore.name };
const RULE_HINTS: Record<RulesName, string> = {
  'any-overlap': 'A seizure is found if any detection overlaps it. A detection that overlaps none is false.',
  szcore:
    'A detection may come 30 s early or 60 s late. Events under 90 s apart are joined, and those over 5 min split.',
};

export function AlarmExplorer({ study, alarms }: { study: Study; alarms: Alarms }): ReactElement {
  const { design } = useChoices();
  const [chosen, setChosen] = useState(() =>
    Math.max(
      0,
      alarms.detectors.findIndex(({ electrodes }) => electrodes.toSorted().join() === design?.toSorted().join()),
    ),
  );
  const [rules, setRules] = useState<RulesName>('any-overlap');
  const [shift, setShift] = useState(0);
  const [settings, setSettings] = useState(DEFAULT_POSTPROCESSING);
  const detector = alarms.detectors[chosen];
  const alarm = useMemo(() => alarmOf(alarms, detector, settings), [alarms, detector, settings]);
  const scores = useMemo(() => alarm.scores(rules, shift), [alarm, rules, shift]);
  const tuned = shift !== 0 || JSON.stringify(settings) !== JSON.stringify(DEFAULT_POSTPROCESSING);
  const limits = [whyNoDailyRate(scores), ...describeClips(alarms)].join(' ').trim();
  const { simulated } = study.provenance.data;

  const reset = (): void => {
    setShift(0);
    setSettings(DEFAULT_POSTPROCESSING);
  };
  const save = (): void => {
    const files = detectionFiles(alarms, alarm, shift).map(({ path, text }) => [path, strToU8(text)]);
    const stem = fileStem(`${simulated ? 'simulated' : ''} ${study.name} ${detector.name}`);
    download(`${stem}-events.zip`, [zipSync(Object.fromEntries(files)) as Uint8Array<ArrayBuffer>], 'application/zip');
  };
  const field = (key: keyof Postprocessing, title: string): ReactElement => (
    <span className="row">
      {title}
      <NumberField
        label={`${title}, in seconds`}
        value={settings[key]}
        max={120}
        onChange={(seconds) => setSettings({ ...settings, [key]: seconds })}
      />
      <span className="muted">s</span>
    </span>
  );

  return (
    <>
      <Panel title={`Seizures found and false alarms${simulated ? ' (simulated)' : ''}`} className="card">
        <div className="figures">
          <div className="figure alarm-controls">
            <div className="row wrap">
              <Select<string>
                label="Design"
                value={`${chosen}`}
                options={Object.fromEntries(alarms.detectors.map(({ name }, index) => [index, name]))}
                onChange={(index) => setChosen(Number(index))}
              />
              <Segmented<RulesName> label="Scoring rules" value={rules} options={RULE_NAMES} onChange={setRules} />
            </div>
            <p className="caption">
              {RULE_HINTS[rules]} The delay runs to a detection’s start, and a device would sound one minimum length
              later.
            </p>
            <dl className="facts">
              {eventFacts(scores).map(([title, value]) => (
                <div key={title}>
                  <dt>{title}</dt>
                  <dd data-fact={title}>{value}</dd>
                </div>
              ))}
            </dl>
            <label className="threshold">
              <span className="row spread">
                <b>Threshold</b>
                <span className="muted">
                  {shift === 0 ? 'as chosen on other subjects' : `moved by ${formatChange(shift, 2)}`}
                </span>
              </span>
              <input
                type="range"
                aria-label="Threshold"
                min={SHIFTS[0]}
                max={SHIFTS.at(-1)}
                step={0.05}
                value={shift}
                onChange={({ target }) => setShift(target.valueAsNumber)}
              />
              <span className="row spread caption">
                <span>Misses fewer</span>
                <span>Fewer false alarms</span>
              </span>
            </label>
            <div className="row wrap settings">
              {field('smoothingSeconds', 'Smoothing')}
              {field('minimumSeconds', 'Minimum length')}
              <button type="button" disabled={!tuned} onClick={reset}>
                Reset
              </button>
            </div>
            <p className="caption" role="status">
              {tuned ? TUNED : describeThresholds(study)}
            </p>
          </div>
          <AlarmCurve {...{ alarm, rules, scores }} />
        </div>
        {limits && <p className="callout">{limits}</p>}
        <RunChosenDesign study={study} />
      </Panel>
      <Timeline {...{ study, alarms, alarm, rules, shift }} onExport={save} />
    </>
  );
}
