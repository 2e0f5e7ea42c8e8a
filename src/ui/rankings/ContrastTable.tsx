import type { ReactElement } from 'react';
import type { Contrast } from '../../experiments/rankings/summaries.ts';
import { formatAuc, formatChange, formatChangeInterval } from '../common/format.ts';
import { Table } from '../common/Table.tsx';

const withRange = (value: string, range: string): ReactElement => (
  <>
    {value} <span className="range">({range})</span>
  </>
);

export function ContrastTable({
  caption,
  title,
  rows,
}: {
  caption: string;
  title: string;
  rows: Contrast[];
}): ReactElement {
  return (
    <Table
      caption={caption}
      titles={[title, 'Held-out AUC', 'Change']}
      rows={rows.map(({ name, auc, difference }, row) => [
        name,
        withRange(formatAuc(auc.value), `${formatAuc(auc.low)}–${formatAuc(auc.high)}`),
        row === 0 ? '' : withRange(formatChange(difference.value), formatChangeInterval(difference)),
      ])}
    />
  );
}
