import { Plus, X } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { messageOf } from '../../errors/input-error.ts';
import { oneClassExperiment } from '../../experiments/one-class/experiments.ts';
import type { OneClass } from '../../experiments/one-class/results.ts';
import { checkSetups, electrodesOf, LONGEST_NAME, ownSetup, type Setup } from '../../experiments/one-class/setups.ts';
import { bipolarMontage } from '../../scalp/montages.ts';
import type { Study } from '../../study/study.ts';
import { HeadMap } from '../head/HeadMap.tsx';
import { RunExperiment } from '../jobs/RunExperiment.tsx';
import { useNamer } from '../state/preferences.ts';
import { channelLabel } from './parts.tsx';

function problemWith(setup: Setup, scored: readonly Setup[]): string | null {
  if (scored.some(({ name }) => name === setup.name)) return 'A set-up above has that name. Choose another.';
  try {
    checkSetups([setup], false);
    return null;
  } catch (error) {
    return messageOf(error);
  }
}

/** Two presses on the head make a channel, and the same two take it away again. */
export function SetupEditor({ study, result }: { study: Study; result: OneClass }): ReactElement {
  const name = useNamer();
  const [open, setOpen] = useState(false);
  const [title, setTitle] = useState('');
  const [channels, setChannels] = useState<string[]>([]);
  const [first, setFirst] = useState<string | null>(null);
  const { electrodes } = result;
  if (!open) {
    return (
      <div className="row screen-only">
        <button type="button" onClick={() => setOpen(true)}>
          <Plus size={14} aria-hidden /> Draw a set-up
        </button>
      </div>
    );
  }

  function press(index: number): void {
    const second = electrodes[index];
    setFirst(first ? null : second);
    if (!first || first === second) return;
    const others = channels.filter((channel) => ![`${first}-${second}`, `${second}-${first}`].includes(channel));
    setChannels(others.length < channels.length ? others : [...channels, `${first}-${second}`]);
  }

  const setup = ownSetup(title, channels);
  const problem = channels.length > 0 && problemWith(setup, result.setups);
  return (
    <div className="setup-editor screen-only" role="group" aria-label="Your set-up">
      <HeadMap
        montage={{ ...bipolarMontage('drawn', channels), electrodes, sites: result.sites }}
        selected={[...electrodesOf(setup), ...(first ? [first] : [])]}
        notes={electrodes.map((own) => (own === first ? { marks: ['isolated'], description: 'to be paired' } : {}))}
        onPress={press}
      />
      <div className="stack">
        <div className="row spread">
          <h4>Your set-up</h4>
          <button type="button" className="link" onClick={() => setOpen(false)}>
            Close
          </button>
        </div>
        <p className="muted" role="status">
          {first
            ? `Now press the electrode that ${name(first)} is measured against.`
            : 'Press two electrodes to make a channel. An electrode can serve in several.'}
        </p>
        <div className="row wrap">
          {channels.map((channel) => (
            <button
              key={channel}
              type="button"
              aria-label={`Remove ${channelLabel(channel, name)}`}
              onClick={() => setChannels(channels.filter((other) => other !== channel))}
            >
              {channelLabel(channel, name)} <X size={12} aria-hidden />
            </button>
          ))}
        </div>
        <input
          type="text"
          aria-label="Set-up name"
          placeholder="Name (optional)"
          maxLength={LONGEST_NAME}
          value={title}
          onChange={({ target }) => setTitle(target.value)}
        />
        {problem && (
          <p className="caption warning" role="alert">
            {problem}
          </p>
        )}
        {channels.length > 0 && !problem && (
          <RunExperiment study={study} experiment={oneClassExperiment} options={{ setups: [setup] }}>
            Score this set-up
          </RunExperiment>
        )}
      </div>
    </div>
  );
}
