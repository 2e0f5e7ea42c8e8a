import { least, mean, min } from 'd3-array';
import type { ReactElement } from 'react';
import {
  beatsChance,
  budgetSentence,
  curvesOf,
  describeBasis,
  describeSureness,
  DETECTOR_NAMES,
} from '../../experiments/tolerance/describe.ts';
import toleranceExperiments from '../../experiments/tolerance/experiments.ts';
import { type Budget, budgetFor, DETECTORS, TOLERANCE } from '../../experiments/tolerance/results.ts';
import { distanceCm, type Electrode } from '../../scalp/electrodes.ts';
import { sitesOfLayout } from '../../scalp/layout.ts';
import { siteOf } from '../../scalp/montages.ts';
import { firstCohortOf, type Study } from '../../study/study.ts';
import { CurveKey } from '../common/Chart.tsx';
import { plural } from '../common/format.ts';
import { RunExperiment, useRecordings } from '../jobs/RunExperiment.tsx';
import { ViewLink } from '../shell/ViewLink.tsx';
import { nameLayout, useNamer } from '../state/preferences.ts';
import { LossCurve } from './LossCurve.tsx';
import { Part } from './Part.tsx';

const [experiment] = toleranceExperiments;

/** Keeps each number on one line with its unit. */
const unbroken = (sentence: string): string => sentence.replace(/(?<=\d) /g, '\u00a0');

interface Props {
  study: Study;
  layout: string[];
}

/** By the mean distance from each site of either layout to the nearest of the other. */
function nearestBudget({ study, layout }: Props): Budget | undefined {
  const sitesOf = (own: string[]): Electrode[] => sitesOfLayout(own).map((name) => siteOf(study.montage, name));
  const gapCm = (from: string[], to: string[]): number =>
    mean(sitesOf(from), (a) => min(sitesOf(to), (b) => distanceCm(a, b)))!;
  return least(TOLERANCE.of(study)?.budgets ?? [], (own) => gapCm(layout, own.layout) + gapCm(own.layout, layout));
}

function NoBudget({ study, layout }: Props): ReactElement {
  const name = useNamer();
  const { source } = useRecordings();
  const first = firstCohortOf(study);
  const { data, protocol } = first.provenance;
  const nearest = nearestBudget({ study, layout });
  const refusal = experiment.whyNot?.(first);
  if (refusal) return <p className="muted">{refusal}</p>;
  return (
    <>
      <p data-fact="no-budget">
        This design has no budget for noise, bits, rate and slip yet.{' '}
        {!source && protocol.kind !== 'applied' && (
          <span className="muted screen-only">
            Measuring one needs the folder with the {plural(data.recordings, 'recording')} of {data.name}.
          </span>
        )}
      </p>
      <RunExperiment study={first} experiment={experiment} options={{ electrodes: [layout] }} explained>
        Measure its budget
      </RunExperiment>
      {nearest && (
        <p className="muted screen-only" data-fact="nearest-budget">
          The nearest design with one is{' '}
          <ViewLink to={{ design: nearest.layout }}>{nameLayout(nearest.layout, name)}</ViewLink>.{' '}
          {unbroken(budgetSentence(nearest, 'asIs'))}
        </p>
      )}
    </>
  );
}

function Measured({ study, budget }: { study: Study; budget: Budget }): ReactElement {
  return (
    <>
      <dl className="budget-sentences">
        {DETECTORS.map((own) => (
          <div key={own} className={own}>
            <dt className="row">
              <CurveKey /> {DETECTOR_NAMES[own]}
            </dt>
            <dd>
              <p data-fact={`budget-${own}`}>{unbroken(budgetSentence(budget, own))}</p>
              <p className="caption">{describeSureness(budget, own)}</p>
            </dd>
          </div>
        ))}
      </dl>
      {DETECTORS.some((own) => beatsChance(budget, own)) && (
        <div className="loss-curves">
          {curvesOf(budget).map((curve) => (
            <LossCurve key={curve.id} curve={curve} />
          ))}
          <p className="caption">
            AUC lost to each alone, with its 95% band. A triangle is off the scale. Half the range needs one bit fewer.
          </p>
        </div>
      )}
      <p className="caption">{describeBasis(study, budget)} Set the threshold again on the device’s own signals.</p>
    </>
  );
}

export function BudgetPart({ study, layout }: Props): ReactElement {
  const budget = budgetFor(study, layout);
  // An overview has no results yet, and would offer to measure what is about to arrive.
  const busy = study.models.length === 0;
  return (
    <Part title="Front-end budget" basis="modelled" busy={busy}>
      {busy ? (
        <p className="muted">Loading the budgets…</p>
      ) : budget ? (
        <Measured {...{ study, budget }} />
      ) : (
        <NoBudget {...{ study, layout }} />
      )}
    </Part>
  );
}
