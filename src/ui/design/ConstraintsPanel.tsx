import { memo, type ReactElement } from 'react';
import { type Form, FORM_NAMES } from '../../scalp/forms.ts';
import type { ComfortMeasure } from '../../tradeoff/comfort.ts';
import {
  type Constraints,
  DECIMALS,
  NO_CONSTRAINTS,
  rulesOf,
  withRange,
  withShahRules,
} from '../../tradeoff/constraints.ts';
import { isAuc, MEASURES } from '../../tradeoff/measures.ts';
import { Checkbox, Panel, Select } from '../common/controls.tsx';
import { NumberField } from '../common/fields.tsx';
import { MEASURE_NAMES, UNITS } from '../common/format.ts';
import { choose } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';

export const ConstraintsPanel = memo(function ConstraintsPanel({
  constraints,
  comfort,
}: {
  constraints: Constraints;
  comfort: ComfortMeasure;
}): ReactElement {
  const name = useNamer();
  const shown = MEASURES.filter(
    (measure) => (measure !== 'wire' && measure !== 'hair') || measure === comfort || constraints.ranges[measure],
  );
  const clear = rulesOf(constraints).length > 0 && (
    <button type="button" className="link" onClick={() => choose({ constraints: NO_CONSTRAINTS })}>
      Clear all
    </button>
  );
  const fixed = (['required', 'forbidden'] as const).filter((rule) => constraints[rule].length > 0);
  return (
    <Panel title="Constraints" tools={clear}>
      <div className="limits">
        <label className="row spread">
          Form
          <Select<Form | ''>
            label="Form"
            value={constraints.form ?? ''}
            options={{ '': 'Any', ...FORM_NAMES }}
            onChange={(form) => choose({ constraints: { ...constraints, form: form || null } })}
          />
        </label>
        {shown.map((measure) => {
          const range = constraints.ranges[measure] ?? [null, null];
          const field = (end: 0 | 1): ReactElement => {
            const set = (limit: number | null): void =>
              choose(
                { constraints: withRange(constraints, measure, end ? [range[0], limit] : [limit, range[1]]) },
                `${measure} ${end}`,
              );
            return (
              <NumberField
                label={`${MEASURE_NAMES[measure]} at ${end ? 'most' : 'least'}`}
                placeholder={end ? 'max' : 'min'}
                value={range[end]}
                step={DECIMALS[measure] === 0 ? 1 : undefined}
                max={isAuc(measure) ? 1 : undefined}
                onChange={set}
                onClear={() => set(null)}
              />
            );
          };
          return (
            <div key={measure}>
              <span>
                {MEASURE_NAMES[measure]} <span className="muted">{UNITS[measure]}</span>
              </span>
              {field(0)}
              {field(1)}
            </div>
          );
        })}
      </div>
      <div className="row spread">
        <Checkbox
          checked={constraints.symmetric}
          onChange={(symmetric) => choose({ constraints: { ...constraints, symmetric } })}
        >
          Left-right symmetric
        </Checkbox>
        <span title="Only on the forehead, the temples and around the ears">
          <Checkbox
            checked={constraints.offTheHair}
            onChange={(offTheHair) => choose({ constraints: { ...constraints, offTheHair } })}
          >
            Off the hair
          </Checkbox>
        </span>
      </div>
      <div className="row wrap">
        <span className="muted">Preset</span>
        {[false, true].map((smallSet) => (
          <button
            key={`${smallSet}`}
            type="button"
            className="link"
            title={`After Shah et al. 2017: keep Cz, and leave out Fp1 and Fp2${smallSet ? '; of O1 and O2, keep O1 alone' : ''}`}
            onClick={() => choose({ constraints: withShahRules(constraints, smallSet) })}
          >
            {smallSet ? 'Shah, small sets' : 'Shah’s rules'}
          </button>
        ))}
      </div>
      {fixed.length > 0 && (
        <p className="caption">
          {fixed.map((rule) => `${constraints[rule].map(name).join(', ')} ${rule}`).join('; ')}.
        </p>
      )}
    </Panel>
  );
});
