import { type ReactElement, useState } from 'react';
import type { Check } from '../../study/run/draft.ts';
import { Checkbox, Panel } from '../common/controls.tsx';
import { TextField } from '../common/fields.tsx';
import { plural } from '../common/format.ts';
import { addCorrections, useDraft } from './draft-store.ts';

export function SignalNames({ check: { survey } }: { check: Check }): ReactElement {
  const [showAll, setShowAll] = useState(false);
  const given = new Map(useDraft(({ cohorts, shown }) => cohorts[shown]?.corrections?.signalNames));
  const unknown = survey.signals.filter(({ name }) => name === null);
  const shown = survey.signals.filter(({ label, name }) => showAll || name === null || given.has(label));
  const tools = (
    <Checkbox checked={showAll} onChange={setShowAll}>
      Show all
    </Checkbox>
  );
  return (
    <Panel title="Channels" tools={tools}>
      <p className="caption">
        {unknown.length === 0
          ? `All ${plural(survey.signals.length, 'signal')} are recognised.`
          : `${plural(unknown.length, 'signal')} not recognised, and left out. If one is EEG, give its electrode (F7) or pair (F7-T7), or place it on the head.`}
      </p>
      {shown.length > 0 && (
        <div className="scroll-table">
          <table className="data">
            <thead>
              <tr>
                <th scope="col" className="text">
                  In the files
                </th>
                <th scope="col" className="text">
                  Electrode or pair
                </th>
              </tr>
            </thead>
            <tbody>
              {shown.map(({ label, name }) => (
                <tr key={label}>
                  <td className="text">{label || '(no label)'}</td>
                  <td className="text">
                    <TextField
                      label={`Name of ${label}`}
                      value={given.get(label) ?? name ?? ''}
                      placeholder="left out"
                      onCommit={(text) => addCorrections('signalNames', [[label, text]])}
                    />
                  </td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      )}
    </Panel>
  );
}
