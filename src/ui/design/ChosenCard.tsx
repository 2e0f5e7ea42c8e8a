import { Eraser } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { fitsForm, FORM_NAMES } from '../../scalp/forms.ts';
import { isSameLayout } from '../../scalp/layout.ts';
import { siteOf } from '../../scalp/montages.ts';
import { isScored } from '../../study/layouts.ts';
import { rulesBrokenBy } from '../../tradeoff/constraints.ts';
import { IconButton } from '../common/controls.tsx';
import { describeRule } from '../common/format.ts';
import { MAX_PINS } from '../state/choices.ts';
import type { Chosen } from '../state/chosen.ts';
import { choose } from '../state/history.ts';
import { namePart, useNamer } from '../state/preferences.ts';
import type { Trade } from '../state/trade.ts';
import { ScoreFacts } from './ScoreFacts.tsx';

export function ChosenCard({
  trade,
  chosen: { layout, electrodes, score },
}: {
  trade: Trade;
  chosen: Chosen;
}): ReactElement {
  const { study, space, row, choices } = trade;
  const { pins, constraints } = choices;
  const name = useNamer();
  const broken =
    row < 0 ? [] : rulesBrokenBy(space, constraints, choices.power, row).map((rule) => describeRule(rule, name));
  const { form } = constraints;
  if (row < 0 && form && !electrodes.every((site) => fitsForm(form, siteOf(study.montage, site))))
    broken.push(FORM_NAMES[form]);
  const others = pins.filter((pin) => !isSameLayout(pin, layout));
  const [isPinned, isFull] = [others.length < pins.length, others.length >= MAX_PINS];
  return (
    <section className="chosen-card" aria-label="Chosen design" aria-busy={electrodes.length > 0 && !score}>
      <div className="row">
        <h3 className="grow" data-fact="electrodes">
          {layout.length === 0 && 'No electrodes yet'}
          {layout.map((part, index) => (
            <Fragment key={part}>
              {index > 0 && ' '}
              <span>{namePart(part, name)}</span>
            </Fragment>
          ))}
        </h3>
        {pins.length > 1 && (
          <button
            type="button"
            className="link"
            onClick={() => document.querySelector('.pins')?.scrollIntoView({ block: 'center' })}
          >
            Compare {pins.length}
          </button>
        )}
        <IconButton
          icon={Eraser}
          label="Clear"
          disabled={electrodes.length === 0}
          onClick={() => choose({ design: [] })}
        />
        <button
          type="button"
          aria-pressed={isPinned}
          disabled={isFull || !isScored(score)}
          title={isFull ? 'Four designs are pinned. Remove one first.' : 'Keep it to compare with others'}
          onClick={() => choose({ pins: isPinned ? others : [...pins, layout] })}
        >
          Pin
        </button>
        <button
          type="button"
          className="primary"
          disabled={!isScored(score)}
          title="Wiring, places, budget, battery and detector"
          onClick={() => choose({ view: 'build', design: layout })}
        >
          Build
        </button>
      </div>

      <div className="stack" role="status">
        {isScored(score) ? (
          <ScoreFacts {...{ trade, score }} />
        ) : (
          <p className="muted">{score?.reason ?? (layout.length > 0 ? 'Scoring…' : 'Press one on the head.')}</p>
        )}
        {broken.length > 0 && <p className="caption warning">Outside your limits: {broken.join('; ')}.</p>}
      </div>
    </section>
  );
}
