import type { ReactElement } from 'react';
import { Chart, CurveKey, type Point } from './Chart.tsx';

interface Props {
  label: string;
  xTitle: string;
  yTitle: string;
  /** Each has its rates at even steps of the false positive rate. */
  curves: { name: string; truePositiveRates: readonly number[] }[];
}

export function RocChart({ label, xTitle, yTitle, curves }: Props): ReactElement {
  return (
    <>
      <Chart label={label} x={{ domain: [0, 1], title: xTitle }} y={{ domain: [0, 1], title: yTitle }}>
        {({ path }) => (
          <>
            <path className="rule" d={path([0, 0], [1, 1])} />
            {curves.map(({ truePositiveRates: rates }, index) => (
              <path
                key={index}
                className={`curve series-${index}`}
                d={path([0, 0], ...rates.map((rate, step): Point => [step / (rates.length - 1), rate]))}
              />
            ))}
          </>
        )}
      </Chart>
      <ul className="legend">
        {curves.map(({ name }, index) => (
          <li key={index}>
            <CurveKey className={`curve series-${index}`} />
            {name}
          </li>
        ))}
      </ul>
    </>
  );
}
