import type { Command } from 'commander';
import { notesOf } from '../../experiments/artifacts/describe.ts';
import { describeVetoSource, vetoNotes, vetoTable } from '../../experiments/artifacts/veto-table.ts';
import { resultOf } from '../../experiments/results.ts';
import type { Study } from '../../study/study.ts';
import { section } from '../report-tables.ts';
import { artifactCommand, detectorJson, detectorLines } from './artifact.ts';
import { exportArtifactCommand } from './export-artifact.ts';

export const ARTIFACT_COMMANDS: (() => Command)[] = [artifactCommand, exportArtifactCommand];

function vetoLines(study: Study): string[] {
  const veto = resultOf(study, 'artifactVeto');
  if (!veto) return [];
  const { header, groups } = vetoTable(veto);
  return [...section(`Artifact veto. ${describeVetoSource(veto)}`, header, groups.flat()), ...vetoNotes(veto)];
}

export function artifactLines(study: Study): string[] {
  const detector = resultOf(study, 'artifactDetector');
  return [...(detector ? ['', ...detectorLines(detector), ...notesOf(detector)] : []), ...vetoLines(study)];
}

export function artifactJson(study: Study): object {
  const detector = resultOf(study, 'artifactDetector');
  return { artifactDetector: detector && detectorJson(detector), artifactVeto: resultOf(study, 'artifactVeto') };
}
