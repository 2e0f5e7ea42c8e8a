import type { ReactElement, ReactNode } from 'react';
import type { ResultTable } from '../../study/query/table.ts';
import { useNamer } from '../state/preferences.ts';
import { useSize } from './use-size.ts';
import './table.css';

interface Props {
  caption: string;
  titles: string[];
  /** The first cell of a row is its heading. */
  rows: ReactNode[][];
  className?: string;
  /** Whether the columns after the first are set left, as words are, and not right. */
  setLeft?: boolean;
}

/** A ruled table that scrolls sideways where it must, by keyboard too. */
export function Table({ caption, titles, rows, className = '', setLeft }: Props): ReactElement {
  const [box, room] = useSize();
  const [table, { width }] = useSize<HTMLTableElement>();
  const cellClass = setLeft ? 'text' : undefined;
  return (
    <div className="table-box">
      <div ref={box} className="wide-table" tabIndex={0} role="group" aria-label={caption}>
        <table ref={table} className={`data ruled ${className}`}>
          <caption>{caption}</caption>
          <thead>
            <tr>
              {titles.map((title, column) => (
                <th key={column} scope="col" className={column === 0 ? 'text' : cellClass}>
                  {title}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map(([heading, ...cells], row) => (
              <tr key={row}>
                <th scope="row" className="text">
                  {heading}
                </th>
                {cells.map((cell, column) => (
                  <td key={column} className={cellClass}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {width > room.width + 1 && (
        <p className="caption scroll-cue screen-only" aria-hidden>
          Scroll sideways for more →
        </p>
      )}
    </div>
  );
}

/** The tables that the command line prints, with true minus signs and the user's names for electrodes. */
export function ResultTables({ tables }: { tables: ResultTable[] }): ReactElement[] {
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
        <Table caption={title} titles={header} rows={rows.map((row) => row.map(typeset))} setLeft />
      ) : (
        <h4>{title}</h4>
      )}
      {notes.length > 0 && <p className="caption">{notes.join(' ')}</p>}
    </div>
  ));
}
