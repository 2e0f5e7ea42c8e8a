import { extent, median, quantile } from 'd3-array';
import type { ReactElement } from 'react';
import { QUOTED } from '../../experiments/quoted.ts';
import { tablesOf } from '../../experiments/registry.ts';
import { rankPreservationExperiment, retrainExperiment } from '../../experiments/retraining/experiments.ts';
import { rankSummaries, type RankSummary } from '../../experiments/retraining/results.ts';
import { unitsOf } from '../../study/provenance.ts';
import type { Study } from '../../study/study.ts';
import { Chart, linePath, type Point } from '../common/Chart.tsx';
import { formatAuc } from '../common/format.ts';
import { ResultTables } from '../common/Table.tsx';
import { Term } from '../common/Term.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { Running } from './parts.tsx';

/** A box plot along one edge: the range, the middle half and the median. */
function boxPath(values: number[], at: (value: number, across: number) => Point): string {
  const [least, low, middle, high, most] = [0, 0.25, 0.5, 0.75, 1].map((share) => quantile(values, share)!);
  return [
    [at(least, 0), at(low, 0)],
    [at(high, 0), at(most, 0)],
    [at(low, -4), at(high, -4), at(high, 4), at(low, 4), at(low, -4)],
    [at(middle, -4), at(middle, 4)],
  ]
    .map(linePath)
    .join('');
}

function describeLevels({ fetchAuc, retrainedAuc, wilcoxonP }: RankSummary): string {
  const medians = `Median AUC ${formatAuc(median(fetchAuc)!)} in the study, and ${formatAuc(median(retrainedAuc)!)} retrained.`;
  const p = `Wilcoxon’s p ${wilcoxonP < 0.001 ? '< 0.001' : `= ${wilcoxonP.toFixed(3)}`}`;
  return `${medians} ${wilcoxonP < 0.05 ? 'The levels differ' : 'No difference in level shows'} (${p}).`;
}

function SizeFigure({ summary }: { summary: RankSummary }): ReactElement {
  const { size, designs, seeds, fetchAuc, retrainedAuc, spearman, retrainingSpearman } = summary;
  const [least, most] = extent([...fetchAuc, ...retrainedAuc]) as [number, number];
  const margin = (most - least || 0.1) * 0.1;
  const domain: [number, number] = [least - margin, most + margin / 2];
  return (
    <div className="figure">
      <h4>
        {size} electrodes{' '}
        <span className="muted">
          · {designs} random designs, {seeds} retrainings each
        </span>
      </h4>
      <dl className="facts">
        <div>
          <dt>
            <Term of="spearman">Agreement with retraining</Term>
          </dt>
          <dd>{spearman?.toFixed(2) ?? 'no spread'}</dd>
        </div>
        <div>
          <dt>Retraining with itself</dt>
          <dd>{retrainingSpearman?.toFixed(2) ?? 'no spread'}</dd>
        </div>
        {QUOTED.spearman[size] && (
          <div className="quoted">
            <dt>Published, on other data</dt>
            <dd>{QUOTED.spearman[size]}</dd>
          </div>
        )}
      </dl>
      <Chart
        label={`Retrained AUC against the study’s for designs of ${size} electrodes`}
        x={{ domain, title: 'AUC in the study' }}
        y={{ domain, title: 'AUC retrained' }}
      >
        {({ x, y, path }) => (
          <>
            <path className="curve dashed" d={path([domain[0], domain[0]], [domain[1], domain[1]])} />
            <path className="box" d={boxPath(fetchAuc, (auc, across) => [x(auc), y(domain[0]) - 6 + across])} />
            <path className="box" d={boxPath(retrainedAuc, (auc, across) => [x(domain[0]) + 8 + across, y(auc)])} />
            {fetchAuc.map((auc, index) => (
              <circle key={index} className="design-dot" cx={x(auc)} cy={y(retrainedAuc[index])} r={3} />
            ))}
          </>
        )}
      </Chart>
      <p className="caption">{describeLevels(summary)}</p>
    </div>
  );
}

export function RankPreservation({ study }: { study: Study }): ReactElement {
  const { many, people } = unitsOf(study.provenance.protocol);
  const summaries = rankSummaries(study);
  return (
    <>
      <p className="muted lead">
        Random designs are each trained from scratch, and set against their score in the study. The boxes show both
        distributions, and the dashed line is equality. The designs share their {many}, so Wilcoxon’s test speaks of
        these {people} only.
      </p>
      {summaries.length > 0 && (
        <div className="figures">
          {summaries.map((summary) => (
            <SizeFigure key={summary.size} summary={summary} />
          ))}
        </div>
      )}
      <ResultTables tables={tablesOf(study, [retrainExperiment])} />
      <Running isDone={summaries.length > 0}>
        <RunExperiment study={study} experiment={rankPreservationExperiment}>
          Retrain random designs
        </RunExperiment>
      </Running>
    </>
  );
}
