import type { ReactElement } from 'react';
import type { Device } from '../../scalp/devices.ts';
import { placeDevice } from '../../study/query/devices.ts';
import { measureElectrodes } from '../../tradeoff/measures.ts';
import { aucName, formatAuc, formatMeasure } from '../common/format.ts';
import { adoptRow, type Trade } from '../state/trade.ts';

export function DeviceNote({ trade, device }: { trade: Trade; device: Device }): ReactElement {
  const { study, space, choices } = trade;
  const { row, reason } = placeDevice(study, device);
  const facts = (['diameter', 'power'] as const).map((measure) =>
    formatMeasure(measure, measureElectrodes(device.electrodes, measure, choices.power)),
  );
  return (
    <p className="caption head-caption" role="status">
      <b>{device.name}</b>: {facts.join(', ')}
      {reason ? `, and no AUC. ${reason}` : `, ${aucName(study)} ${formatAuc(space.auc[row])}. `}
      {row >= 0 && row !== trade.row && (
        <button type="button" className="link" onClick={() => adoptRow(study, row)}>
          Use its electrodes
        </button>
      )}
    </p>
  );
}
