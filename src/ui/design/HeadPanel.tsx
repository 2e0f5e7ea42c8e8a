import { type ReactElement, useCallback, useMemo, useState } from 'react';
import { electrodeNamesOf, isolatedIn } from '../../scalp/designs.ts';
import { type Device, deviceWithId, FEATURED_DEVICES } from '../../scalp/devices.ts';
import { inReadingOrder } from '../../scalp/electrodes.ts';
import { isScored } from '../../study/layouts.ts';
import { describeOrigin, onlyCohortsOf, rowOf } from '../../study/query/scores.ts';
import { comfortOf } from '../../tradeoff/comfort.ts';
import { channelCountOf, measureElectrodes } from '../../tradeoff/measures.ts';
import { mirrorGroupOf, toggled } from '../../tradeoff/moves.ts';
import { Panel, Segmented } from '../common/controls.tsx';
import { aucName, formatMeasure, formatScore } from '../common/format.ts';
import { usePalette } from '../common/palette.ts';
import { isDense } from '../head/geometry.ts';
import { type ElectrodeNote, HeadMap } from '../head/HeadMap.tsx';
import { SideView } from '../head/SideView.tsx';
import { type Question, SETTLE_MILLISECONDS, useAnswer, useScores } from '../state/analysis.ts';
import { choose } from '../state/history.ts';
import { useNamer } from '../state/preferences.ts';
import { adopt, adoptRow, namesAt, type Trade, useHover } from '../state/trade.ts';
import { effectNotes, pressesOn, worthNotes } from './electrode-notes.ts';

function DeviceNote({ trade, device }: { trade: Trade; device: Device }): ReactElement {
  const { study, space, choices } = trade;
  const [row, [own]] = [rowOf(study, device.electrodes), useScores(study, [device.electrodes])];
  const reason =
    row >= 0 || !own
      ? null
      : isScored(own)
        ? `Its AUC is ${formatScore(study, own.auc.value)}. ${describeOrigin(own, onlyCohortsOf(study, own))}`
        : own.reason;
  const facts = [
    formatMeasure('diameter', comfortOf(device.electrodes, 'diameter', study.montage)),
    formatMeasure(
      'power',
      measureElectrodes(device.electrodes, 'power', choices.power, channelCountOf(study.montage, device.electrodes)),
    ),
  ];
  return (
    <p className="caption head-caption" role="status">
      <b>{device.name}</b>: {facts.join(', ')}
      {reason ? `, and no AUC. ${reason}` : `, ${aucName(study)} ${formatScore(study, space.auc[row])}. `}
      {row >= 0 && row !== trade.row && (
        <button type="button" className="link" onClick={() => adoptRow(study, row)}>
          Use its electrodes
        </button>
      )}
    </p>
  );
}

type Tool = 'toggle' | 'required' | 'forbidden';

const CAPTIONS = {
  effect: 'Change in AUC if pressed. Only bold figures are beyond chance; italics take a neighbour too.',
  unclear: 'Change in AUC if pressed. All could be chance; italics take a neighbour too.',
  worth: 'Mean AUC of all designs with it, minus that of designs of the same size without it.',
  required: 'Press the electrodes that every design must have.',
  forbidden: 'Press the electrodes that no design may have.',
};

const DENSE_CAPTIONS = {
  effect: 'Adding an orange electrode raised the AUC here, and a blue one lowered it. Point at one to see how surely.',
  worth: 'Designs with an orange electrode score higher than others of their size, and with a blue one lower.',
};

export function HeadPanel({ trade }: { trade: Trade }): ReactElement {
  const { study, space, design, choices } = trade;
  const { montage } = study;
  const { constraints, head } = choices;
  const [tool, setTool] = useState<Tool>('toggle');
  const hovered = useHover(({ row }) => row);
  const palette = usePalette();
  const name = useNamer();
  const dense = isDense(montage);
  const [pointed, setPointed] = useState(-1);
  const presses = useMemo(() => pressesOn(space, design), [space, design]);
  const question = useCallback<Question<number[]>>(
    async (remote) => {
      const { from, moves } = presses;
      return from < 0 ? [] : remote.clearChanges(from, [...new Set(moves.flatMap((move) => move?.row ?? []))]);
    },
    [presses],
  );
  const { answer: clear } = useAnswer(study, question, SETTLE_MILLISECONDS / 5);
  const figures = useMemo(
    () =>
      head === 'worth'
        ? worthNotes(space, palette)
        : effectNotes(space, design, presses, clear, name, dense ? palette : null),
    [head, space, design, presses, clear, name, palette, dense],
  );

  const isolated = isolatedIn(montage, design);
  const notes = figures.map((note, electrode): ElectrodeNote => {
    const states = [
      ...(['required', 'forbidden'] as const).filter((rule) =>
        constraints[rule].includes(montage.electrodes[electrode]),
      ),
      ...(isolated.includes(electrode) ? (['isolated'] as const) : []),
    ];
    return {
      ...note,
      marks: [...(note.marks ?? []), ...states],
      description: [...states, note.description].join(', '),
    };
  });

  function press(electrode: number): void {
    if (tool === 'toggle') return adopt(study, toggled(montage, design, electrode));
    const names = electrodeNamesOf(montage, mirrorGroupOf(montage, electrode));
    const without = (list: readonly string[]): string[] => list.filter((other) => !names.includes(other));
    const cleared = {
      ...constraints,
      required: without(constraints.required),
      forbidden: without(constraints.forbidden),
    };
    const wasSet = constraints[tool].includes(montage.electrodes[electrode]);
    choose({ constraints: wasSet ? cleared : { ...cleared, [tool]: inReadingOrder([...cleared[tool], ...names]) } });
  }

  const device = deviceWithId(choices.device ?? '', montage);
  // A dense cap has no room for figures, so it shows colours, and the figure of the electrode under the pointer here.
  const figuresCaption = !dense
    ? CAPTIONS[head === 'effect' && presses.from >= 0 && clear?.length === 0 ? 'unclear' : head]
    : notes[pointed]
      ? `${name(montage.electrodes[pointed])}: ${notes[pointed].description}.`
      : DENSE_CAPTIONS[head];
  const caption = tool === 'toggle' ? figuresCaption : CAPTIONS[tool];
  const modes = (
    <Segmented
      label="Figures on the electrodes"
      value={head}
      options={{ effect: 'Effect', worth: 'Heat map' }}
      onChange={(head) => choose({ head })}
    />
  );
  return (
    <Panel title="Head map" className="head-panel" tools={modes}>
      <HeadMap
        montage={montage}
        selected={electrodeNamesOf(montage, design)}
        preview={hovered >= 0 && hovered < study.designs.count ? namesAt(study, hovered) : null}
        overlay={device?.electrodes}
        form={constraints.form}
        notes={notes}
        onPress={press}
        onPoint={dense ? setPointed : undefined}
      />
      {device ? <DeviceNote {...{ trade, device }} /> : <p className="caption head-caption">{caption}</p>}
      {constraints.form && (
        <SideView
          form={constraints.form}
          electrodes={electrodeNamesOf(montage, design)}
          {...{ montage, palette, name }}
          width={110}
        />
      )}
      <div className="head-tools">
        <span className="muted">Press to</span>
        <Segmented
          label="What pressing an electrode does"
          value={tool}
          options={{ toggle: 'Toggle', required: 'Require', forbidden: 'Forbid' }}
          onChange={setTool}
        />
        <span className="muted">Overlay</span>
        <Segmented
          label="Device overlay"
          value={choices.device ?? ''}
          options={Object.fromEntries(FEATURED_DEVICES.map(({ id, name }) => [id, name]))}
          onChange={(id) => choose({ device: id === choices.device ? null : id })}
        />
      </div>
    </Panel>
  );
}
