import { X } from 'lucide-react';
import { type ReactElement, useRef, useState } from 'react';
import { commonReferenceOf, inLayoutOrder, isDrawn, isSameLayout } from '../../scalp/layout.ts';
import { channelsAgainst, isPaired } from '../../scalp/montages.ts';
import type { Study } from '../../study/study.ts';
import { Select } from '../common/controls.tsx';
import { channelsShown } from '../head/HeadDiagram.tsx';
import type { Chosen } from '../state/chosen.ts';
import { choose } from '../state/history.ts';
import { namePart, useNamer } from '../state/preferences.ts';

/** Adds and cuts the chosen layout's channels, or measures them all against one electrode. */
export function WiringEditor({ study, chosen }: { study: Study; chosen: Chosen }): ReactElement {
  const { montage, provenance } = study;
  const { layout, electrodes, score } = chosen;
  const name = useNamer();
  const box = useRef<HTMLDivElement>(null);
  const [picked, setPicked] = useState<{ from?: string; to?: string }>({});
  const channels = channelsShown(layout, score) ?? [];
  const keptAll = montage.electrodes.every((site) => provenance.keptSites?.includes(site));
  const freeFrom = (site: string): string[] =>
    electrodes.filter((other) => other !== site && !channels.some((own) => isSameLayout([own], [`${site}-${other}`])));
  const from = electrodes.find((site) => site === picked.from) ?? electrodes.find((site) => freeFrom(site).length > 0);
  const ends = from ? freeFrom(from) : [];
  const to = ends.find((site) => site === picked.to) ?? ends.at(0);
  const optionsOf = (sites: string[]): Record<string, string> =>
    Object.fromEntries(sites.map((site) => [site, name(site)]));
  const draw = (parts: readonly string[]): void => choose({ design: inLayoutOrder(parts) });
  /** The button that was pressed may go, and the keyboard would lose its place with it. */
  function drawAndStay(parts: readonly string[]): void {
    box.current!.focus();
    draw(parts);
  }
  return (
    <div className="wiring" role="group" aria-label="Wiring" tabIndex={-1} ref={box}>
      <div className="row spread">
        <ul aria-label="Channels">
          {channels.map((channel) => (
            <li key={channel}>
              <button
                type="button"
                aria-label={`Cut ${namePart(channel, name)}`}
                disabled={channels.length === 1}
                // An electrode that is left without a channel goes too, or the study would wire it again.
                onClick={() => drawAndStay(channels.filter((other) => other !== channel))}
              >
                {namePart(channel, name)} <X size={13} aria-hidden />
              </button>
            </li>
          ))}
        </ul>
        <button
          type="button"
          title="Go back to the study’s own wiring"
          disabled={!isDrawn(layout)}
          onClick={() => drawAndStay(electrodes)}
        >
          Reset
        </button>
      </div>
      <div className="row wrap spread">
        {from && (
          <span className="row">
            <Select<string>
              label="New channel from"
              value={from}
              options={optionsOf(electrodes)}
              onChange={(site) => setPicked({ ...picked, from: site })}
            />
            –
            <Select<string>
              label="New channel to"
              value={to ?? ''}
              options={optionsOf(ends)}
              onChange={(site) => setPicked({ from, to: site })}
            />
            <button
              type="button"
              disabled={!to}
              onClick={() => drawAndStay([...channels, `${from}-${to}`, ...electrodes])}
            >
              Add
            </button>
          </span>
        )}
        {electrodes.length > 2 && (
          <label className="row">
            Reference
            <Select<string>
              label="Reference"
              value={commonReferenceOf(channels) ?? ''}
              options={{ ...(!commonReferenceOf(channels) && { '': 'none' }), ...optionsOf(electrodes) }}
              onChange={(site) => draw(channelsAgainst(montage, electrodes, site))}
            />
          </label>
        )}
      </div>
      {isPaired(montage) && (
        <p className="caption">
          Any wiring that joins the same electrodes scores the same.
          {!keptAll && ' Dashed sites work only in ranked designs.'}
        </p>
      )}
    </div>
  );
}
