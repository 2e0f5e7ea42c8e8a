import type { ComponentProps, ReactElement, ReactNode } from 'react';
import type { ResultTable } from '../../study/query/table.ts';
import { useNamer } from '../state/preferences.ts';
import { useSize } from './use-size.ts';
import './table.css';

/** A ruled table that scrolls sideways where it must, by keyboard too. */
export function WideTable({
  label,
  className = '',
  children,
}: {
  label: string;
  className?: string;
  children: ReactNode;
}): ReactElement {
  const [box, room] = useSize();
  const [table, { width }] = useSize<HTMLTableElement>();
  const overflows = width > room.width + 1;
  return (
    <div className="table-box">
      <div ref={box} className="wide-table" tabIndex={0} role="group" aria-label={label}>
        <table ref={table} className={`data ruled ${className}`}>
          {children}
        </table>
      </div>
      {overflows && (
        <p className="caption scroll-cue screen-only" aria-hidden>
          Scroll sideways for more →
        </p>
      )}
    </div>
  );
}

interface Layout {
  className?: string;
  classOf?(column: number): string;
  rowProps?(row: number): ComponentProps<'tr'>;
}

interface Props extends Layout {
  caption: string;
  titles: string[];
  /** The first cell of a row is its heading. */
  rows: ReactNode[][];
}

const figuresRight = (column: number): string => (column === 0 ? 'text' : '');

export function Table({ caption, titles, rows, className, classOf = figuresRight, rowProps }: Props): ReactElement {
  return (
    <WideTable label={caption} className={className}>
      <caption>{caption}</caption>
      <thead>
        <tr>
          {titles.map((title, column) => (
            <th key={column} scope="col" className={classOf(column)}>
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map(([heading, ...cells], row) => (
          <tr key={row} {...rowProps?.(row)}>
            <th scope="row" className={classOf(0)}>
              {heading}
            </th>
            {cells.map((cell, column) => (
              <td key={column} className={classOf(column + 1)}>
                {cell}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </WideTable>
  );
}

/** The tables that the command line prints, with true minus signs and the user's names for electrodes. */
export function ResultTables({ tables, ...layout }: { tables: ResultTable[] } & Layout): ReactElement[] {
  const name = useNamer();
  const typeset = (cell: string): string =>
    cell
      .replace(/^-$/, '–')
      .replace(/(^|[ (])-(?=0\.0+\b)/g, '$1')
      .replace(/(^|[ (])-(?=\d)/g, '$1−')
      .replace(/\b[A-Z]\d+\b/g, (electrode) => name(electrode));
  return tables.map(({ title, header, rows, notes }) => (
    <div key={title} className="stack">
      {rows.length > 0 ? (
        <Table
          caption={title}
          titles={header}
          rows={rows.map((row) => row.map(typeset))}
          classOf={() => 'text'}
          {...layout}
        />
      ) : (
        <h3>{title}</h3>
      )}
      {notes.length > 0 && <p className="caption">{notes.join(' ')}</p>}
    </div>
  ));
}
