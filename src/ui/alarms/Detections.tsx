import { max } from 'd3-array';
import { strToU8, zipSync } from 'fflate';
import { type ReactElement, useEffect, useMemo, useRef } from 'react';
import {
  describeThresholds,
  factsWithSzcore,
  foundTitle,
  TUNED,
  WHAT_SZCORE_GIVES,
} from '../../experiments/alarms/describe.ts';
import {
  alarmOf,
  alarmsByCohort,
  detectionFiles,
  type Detector,
  detectorFor,
  labelOf,
  szcoreOf,
} from '../../experiments/alarms/detectors.ts';
import type { Alarm } from '../../experiments/alarms/events/alarm.ts';
import {
  DEFAULT_POSTPROCESSING,
  LONGEST_SETTING_SECONDS,
  type Postprocessing,
} from '../../detector/events/detection.ts';
import type { EventScores, RulesName } from '../../detector/events/scoring.ts';
import type { Alarms } from '../../experiments/alarms/results.ts';
import { responsesOf, runOnSeconds, thresholdFor } from '../../experiments/alarms/same-level.ts';
import { layoutOf } from '../../scalp/devices.ts';
import { cohortNamesOf } from '../../study/query/describe.ts';
import { plainestLayout } from '../../study/query/scores.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { taskOf } from '../../tasks/tasks.ts';
import { Chart, type Point } from '../common/Chart.tsx';
import { Segmented, Select } from '../common/controls.tsx';
import { download, fileStem } from '../common/download.ts';
import { NumberField } from '../common/fields.tsx';
import { choose, useChoices } from '../state/history.ts';
import { RunChosenDesign } from './RunChosenDesign.tsx';
import { LEVELS, ThresholdSlider } from './ThresholdSlider.tsx';
import { Timeline } from './Timeline.tsx';
import '../new-study/new-study.css';
import './alarms.css';

const pointOf = ({ falseAlarmsPer24Hours, falsePositives, sensitivity }: EventScores): Point => [
  falseAlarmsPer24Hours ?? falsePositives,
  100 * (sensitivity ?? 0),
];

function AlarmCurve({ points, scores, many }: { points: Point[]; scores: EventScores; many: string }): ReactElement {
  const now = pointOf(scores);
  return (
    <Chart
      label={`${foundTitle(many)} against false alarms, as the threshold moves`}
      x={{
        domain: [0, Math.max(5, 1.05 * max([now, ...points], ([alarms]) => alarms)!)],
        title: scores.falseAlarmsPer24Hours === null ? 'False alarms, counted' : 'False alarms in 24 h',
      }}
      y={{ domain: [0, 100], title: `${foundTitle(many)} (%)` }}
    >
      {({ x, y, path }) => (
        <>
          <path className="curve" d={path(...points)} />
          <circle className="now" cx={x(now[0])} cy={y(now[1])} r={5} />
        </>
      )}
    </Chart>
  );
}

const RULE_NAMES: Record<RulesName, string> = {
  'any-overlap': 'Must overlap the event',
  szcore: 'May be early or late',
};
const RULE_HINTS: Record<RulesName, string> = {
  'any-overlap':
    'An event is found if any detection overlaps it, as in the table. A detection that overlaps none is false.',
  szcore:
    'By SzCORE’s rules, a detection may come 30 s early or 60 s late. Events under 90 s apart are joined, and those over 5 min split.',
};

function SecondsField({ name, title }: { name: keyof Postprocessing; title: string }): ReactElement {
  const { detection } = useChoices();
  return (
    <span className="row">
      {title}
      <NumberField
        label={`${title}, in seconds`}
        value={detection[name]}
        max={LONGEST_SETTING_SECONDS}
        onChange={(seconds) => choose({ detection: { ...detection, [name]: seconds } }, name)}
      />
      <span className="muted">s</span>
    </span>
  );
}

function Counted({
  study,
  alarms,
  detector,
  cohort,
}: {
  study: Study;
  alarms: Alarms;
  detector: Detector;
  cohort: number;
}): ReactElement {
  const { level, detection, rules, thresholdFrom } = useChoices();
  const { features, data } = study.provenance;
  const { one, many } = taskOf(study.provenance).nouns;
  const [responses, atLevel] = useMemo(
    () =>
      [
        responsesOf(alarms, detector, detection, features.windowSeconds),
        alarmOf(alarms, detector, detection, 0),
      ] as const,
    [alarms, detector, detection, features],
  );
  const isOwn = thresholdFrom === 'level';
  const alarm: Alarm = useMemo(
    () => (isOwn ? atLevel : alarmOf(alarms, detector, detection)),
    [isOwn, atLevel, alarms, detector, detection],
  );
  const shift = isOwn ? thresholdFor(responses, level / 100) : 0;
  const scores = useMemo(() => alarm.scores(rules, shift), [alarm, rules, shift]);
  const szcore = useMemo(
    () => (rules === 'szcore' ? szcoreOf(alarms, alarm, scores, shift) : null),
    [alarms, alarm, scores, rules, shift],
  );
  const points = useMemo(
    () => LEVELS.map((own) => pointOf(atLevel.scores(rules, thresholdFor(responses, own / 100)))),
    [atLevel, responses, rules],
  );
  const isTuned = JSON.stringify(detection) !== JSON.stringify(DEFAULT_POSTPROCESSING);
  const runOn = runOnSeconds(features.windowSeconds, alarms.stepSeconds, detection);
  const save = (): void => {
    const files = detectionFiles(alarms, alarm, shift).map(({ path, text }) => [path, strToU8(text)]);
    const stem = fileStem(`${data.simulated ? 'simulated' : ''} ${study.name} ${labelOf(detector)}`);
    download(`${stem}-events.zip`, [zipSync(Object.fromEntries(files)) as Uint8Array<ArrayBuffer>], 'application/zip');
  };
  return (
    <>
      <div className="alarm-counts">
        <div className="stack">
          <dl className="facts">
            {factsWithSzcore(scores, szcore, many).map(([title, value]) => (
              <div key={title}>
                <dt>{title}</dt>
                <dd data-fact={title}>{value}</dd>
              </div>
            ))}
          </dl>
          <div className="row wrap settings">
            <SecondsField name="smoothingSeconds" title="Smoothing" />
            <SecondsField name="minimumSeconds" title="Minimum length" />
            <button type="button" disabled={!isTuned} onClick={() => choose({ detection: DEFAULT_POSTPROCESSING })}>
              Reset
            </button>
          </div>
          <p className="caption">
            {isOwn
              ? `The threshold is the table’s, set on these people. Its level leaves out the ${runOn} s after each ${one}, in which the detector still sees it; specificity counts them.`
              : describeThresholds(study)}{' '}
            {RULE_HINTS[rules]} {szcore && WHAT_SZCORE_GIVES} A device would sound one minimum length after a detection
            starts. {isTuned && <b>{TUNED}</b>}
          </p>
        </div>
        <AlarmCurve {...{ points, scores, many }} />
      </div>
      <Timeline key={cohort} {...{ study, alarms, alarm, rules, shift, cohort }} onExport={save} />
    </>
  );
}

/** One detector in one cohort, event by event. `fallback` is shown unless the link names a design that was run. */
export function Detections({ study, fallback }: { study: Study; fallback: readonly string[] }): ReactElement {
  const { timeline, design, view, rules, thresholdFrom, cohort: asked } = useChoices();
  const byCohort = alarmsByCohort(study);
  const { detectors } = byCohort[0]!;
  const chosen =
    [timeline, design, fallback]
      .map((own) => own && detectorFor(byCohort[0]!, plainestLayout(study, own)))
      .find(Boolean) ?? detectors[0];
  const own = byCohort.map((alarms) => alarms && detectorFor(alarms, layoutOf(chosen)));
  const cohort = own[asked] ? asked : 0;
  const cohorts = cohortNamesOf(study).flatMap((name, i) => (own[i] ? [[`${i}`, name]] : []));
  const top = useRef<HTMLDivElement>(null);
  useEffect(() => void (view === 'alarms' && top.current!.closest('details')!.scrollIntoView()), [view]);
  return (
    <div className="stack alarms" ref={top}>
      <div className="row wrap">
        <Select<string>
          label="Device on the timeline"
          value={`${detectors.indexOf(chosen)}`}
          options={Object.fromEntries(detectors.map((detector, index) => [index, labelOf(detector)]))}
          onChange={(index) => choose({ timeline: layoutOf(detectors[+index]) })}
        />
        {cohorts.length > 1 && (
          <Segmented<string>
            label="Cohort"
            value={`${cohort}`}
            options={Object.fromEntries(cohorts)}
            onChange={(index) => choose({ cohort: +index })}
          />
        )}
        <Select<typeof thresholdFrom>
          label="Source of the threshold"
          value={thresholdFrom}
          options={{ level: 'Threshold from the slider', others: 'Threshold that is best on other people' }}
          onChange={(next) => choose({ thresholdFrom: next })}
        />
        <Select<RulesName>
          label="What counts as a detection"
          value={rules}
          options={RULE_NAMES}
          onChange={(next) => choose({ rules: next })}
        />
      </div>
      {thresholdFrom === 'level' && <ThresholdSlider label="Threshold of the timeline" />}
      <Counted {...{ study, cohort }} alarms={byCohort[cohort]!} detector={own[cohort]!} />
      <RunChosenDesign study={firstCohortOf(study)} />
    </div>
  );
}
