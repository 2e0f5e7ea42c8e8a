import { Printer } from 'lucide-react';
import { type ReactElement, useEffect, useMemo } from 'react';
import { DEVICES, deviceWithId } from '../../scalp/devices.ts';
import { BUNDLED_STUDIES } from '../../study/file/bundled.ts';
import { anyHasBothClasses } from '../../study/query/describe.ts';
import { nearChanceWarning, NEGLIGIBLE_AUC, WHAT_IS_COMPARED } from '../../study/query/devices.ts';
import type { Study } from '../../study/study.ts';
import { StudyPage } from '../shell/StudyPage.tsx';
import { printWhenAnswered } from '../state/analysis.ts';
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
    () =>
      [...new Set([...DEVICES.map(({ id }) => id), ...ids, first, second])].flatMap(
        (id) => deviceWithId(id, study.montage) ?? [],
      ),
    [ids, first, second, study.montage],
  );
  // A device that this study cannot score leads to one that can.
  useEffect(() => BUNDLED_STUDIES.forEach(({ id }) => void requestStudy(id)), []);
  const { task, data } = study.provenance;
  const warning = nearChanceWarning(study);
  return (
    <StudyPage
      study={study}
      title={
        task.id === 'custom' || !anyHasBothClasses(study.scores)
          ? `How well could each device tell ${task.classNames[1]} from ${task.classNames[0]}?`
          : `How well could each device do at ${task.name.toLowerCase()}?`
      }
      lead={`${WHAT_IS_COMPARED} ${data.limits[0] ?? ''}`}
      tools={
        <button type="button" className="large" onClick={printWhenAnswered}>
          <Printer size={14} aria-hidden /> Print
        </button>
      }
      note={
        <p className="muted">
          A change is named only if it holds up against the number tried, with its gain in AUC and 95% margin. “As good”
          is within {NEGLIGIBLE_AUC} of AUC.{' '}
          {study.validationScores &&
            ' Here they are chosen on the validation subjects and measured on the test subjects, so one can come out below zero. '}
          Battery life is for {battery.capacityMah} mAh at {battery.volts} V.
        </p>
      }
    >
      {warning && <p className="callout">{warning}</p>}
      <PairComparison {...{ study, devices }} />
      <div className="device-grid">
        {devices.map((device) => (
          <DeviceCard key={device.id} {...{ study, device }} />
        ))}
        <DeviceEditor key={study.montage.electrodes.join()} montage={study.montage} />
      </div>
    </StudyPage>
  );
}
