import { type ReactElement, useState } from 'react';
import { usePalette } from '../common/palette.ts';
import { Term } from '../common/Term.tsx';
import { HeadMap } from '../head/HeadMap.tsx';
import { heatNotes } from '../new-study/heat.ts';
import { choose, useChoices } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { DemoScatter } from './DemoScatter.tsx';
import { DemoTraces } from './DemoTraces.tsx';
import { DEMO_COHORT, DEMO_DESIGNS, DEMO_MONTAGE, describeFound, foundPair } from './setup.ts';
import { type Demo, useDemo } from './use-demo.ts';
import './demo.css';

function Outcome({
  auc,
  focus,
  open,
}: {
  auc: Float32Array;
  focus: string;
  open: NonNullable<Demo['open']>;
}): ReactElement {
  const [opening, setOpening] = useState(false);
  const { row, electrodes } = foundPair(auc, focus);
  return (
    <div className="row wrap">
      <p className="muted grow">
        It is the best pair, with an <Term of="auc">AUC</Term> of {auc[row].toFixed(2)} on {DEMO_COHORT.subjects}{' '}
        simulated people. Click the head to plant another.
      </p>
      <button
        type="button"
        className="primary"
        aria-busy={opening}
        onClick={() => {
          if (!opening) void open(electrodes);
          setOpening(true);
        }}
      >
        {opening ? 'Preparing the study…' : 'Open in Design'}
      </button>
    </div>
  );
}

export default function DemoView(): ReactElement {
  const { focus } = useChoices();
  const { share, auc, failure, open } = useDemo(focus);
  const [palette, name] = [usePalette(), useNamer()];
  const found = focus && auc && share === 1 ? foundPair(auc, focus) : null;
  const headline = !focus
    ? 'Click the head to plant a seizure focus.'
    : failure
      ? `The demo stopped. ${failure}`
      : found
        ? describeFound(auc!, focus, name)
        : `You planted ${name(focus)}. ${auc ? 'Training a model to find it' : `Simulating ${DEMO_COHORT.subjects} people`}…`;
  return (
    <div className="demo">
      <div className="demo-lead">
        <h2 aria-live="polite" data-done={Boolean(found)}>
          {/* A line must not break within a pair. */}
          {headline.split(/(\w+-\w+)/).map((part, i) => (i % 2 ? <span key={i}>{part}</span> : part))}
        </h2>
        {found ? (
          <Outcome auc={auc!} focus={focus!} open={open!} />
        ) : focus && !failure ? (
          <progress aria-label="The whole demo" value={share} />
        ) : (
          <p className="muted">The studio is told when the seizures happen, and has to work out where.</p>
        )}
      </div>
      <figure>
        <HeadMap
          montage={DEMO_MONTAGE}
          selected={found?.electrodes ?? []}
          overlay={focus ? [focus] : []}
          notes={auc && heatNotes(DEMO_MONTAGE, DEMO_DESIGNS, auc, palette)}
          onPress={(electrode) => choose({ focus: DEMO_MONTAGE.electrodes[electrode] })}
        />
        <figcaption className="caption">
          {auc
            ? 'The deeper the colour, the better an electrode’s pairs detect. The ring is your focus.'
            : 'The head from above. Any electrode can be the focus.'}
        </figcaption>
      </figure>
      <figure className="demo-signals">
        <DemoTraces focus={focus} />
        <figcaption className="caption">
          {focus
            ? `Simulated EEG as the plainest of ${DEMO_COHORT.subjects * DEMO_COHORT.seizuresPerSubject} seizures starts under ${name(focus)}.`
            : 'Simulated EEG, with no seizure yet.'}
        </figcaption>
      </figure>
      <figure className="demo-designs">
        <DemoScatter
          {...{ auc, focus }}
          found={found ? { row: found.row, label: found.electrodes.map(name).join('-') } : undefined}
        />
        <figcaption className="caption">
          {DEMO_DESIGNS.count} sets of electrodes,{' '}
          {auc
            ? `scored on people the model has not seen. The coloured ones have ${name(focus!)}.`
            : 'waiting for a score.'}
        </figcaption>
      </figure>
    </div>
  );
}
