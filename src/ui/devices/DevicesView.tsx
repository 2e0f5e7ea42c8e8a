import { Printer } from 'lucide-react';
import { type ReactElement, useEffect, useMemo } from 'react';
import { DEVICES, deviceWithId } from '../../scalp/devices.ts';
import { BUNDLED_STUDIES } from '../../study/file/bundled.ts';
import { unitsOf } from '../../study/plan/protocol.ts';
import { nearChanceWarning, WHAT_IS_COMPARED } from '../../study/query/devices.ts';
import type { Study } from '../../study/study.ts';
import { SetupsPanel } from '../one-class/SetupsPanel.tsx';
import { StudyPage } from '../shell/StudyPage.tsx';
import { useChoices } from '../state/history.ts';
import { requestStudy } from '../state/studies.ts';
import { DeviceCard } from './DeviceCard.tsx';
import { DeviceEditor } from './DeviceEditor.tsx';
import { useOwnDevices } from './own-devices.ts';
import { PairComparison } from './PairComparison.tsx';
import './devices.css';

export default function DevicesView({ study }: { study: Study }): ReactElement {
  const { first, second, battery } = useChoices();
  const { ids } = useOwnDevices();
  const devices = useMemo(
    () => [...new Set([...DEVICES.map(({ id }) => id), ...ids, first, second])].flatMap((id) => deviceWithId(id) ?? []),
    [ids, first, second],
  );
  // A device that this study cannot score leads to one that can.
  useEffect(() => BUNDLED_STUDIES.forEach(({ id }) => void requestStudy(id)), []);
  const { task, data } = study.provenance;
  const warning = nearChanceWarning(study);
  return (
    <StudyPage
      study={study}
      title={
        task.id === 'custom'
          ? `How well could each device tell ${task.classNames[1]} from ${task.classNames[0]}?`
          : `How well could each device do at ${task.name.toLowerCase()}?`
      }
      lead={`${WHAT_IS_COMPARED} ${data.limits[0] ?? ''}`}
      tools={
        <button type="button" className="large" onClick={() => print()}>
          <Printer size={14} aria-hidden /> Print
        </button>
      }
      note={
        <p className="muted">
          Each improvement is a change in AUC with its 95% margin. It is the best of many tries on the same{' '}
          {unitsOf(study.provenance.protocol).people}, so expect less of it on new ones.{' '}
          {study.validationScores &&
            ' Here they are chosen on the validation subjects and measured on the test subjects, so one can come out below zero. '}
          Battery life is for {battery.capacityMah} mAh at {battery.volts} V.
        </p>
      }
    >
      {warning && <p className="callout">{warning}</p>}
      <SetupsPanel study={study} />
      <PairComparison {...{ study, devices }} />
      <div className="device-grid">
        {devices.map((device) => (
          <DeviceCard key={device.id} {...{ study, device }} />
        ))}
        <DeviceEditor />
      </div>
    </StudyPage>
  );
}
