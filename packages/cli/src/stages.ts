import { perReceiver, withoutCopies } from '@driftbeam/core';
import { ephemerisStage } from '@driftbeam/ephemeris';
import { antennaFrameStage, beamFrameStage } from '@driftbeam/frame-transform';
import { flagStage, ingestStage, skyMapStage, weatherStage } from '@driftbeam/ingest';
import { jointFitStage } from '@driftbeam/joint-fit';
import { patternStage } from '@driftbeam/pattern-synthesis';
import type { RegisteredStage } from '@driftbeam/pipeline';
import { reportStage } from '@driftbeam/report';
import { scanLawStage, transitsStage } from '@driftbeam/scan-law';
import { simulateStage } from '@driftbeam/simulator';

/** The hash of each stage package's code, by the name of its folder. The build puts it in. */
declare const STAGE_CODE_HASHES: Record<string, string>;

const BY_PACKAGE: Record<string, RegisteredStage['stage'][]> = {
  ingest: [ingestStage, flagStage, skyMapStage, weatherStage],
  ephemeris: [ephemerisStage],
  'frame-transform': [antennaFrameStage, withoutCopies(perReceiver(beamFrameStage))],
  'scan-law': [perReceiver(transitsStage), withoutCopies(perReceiver(scanLawStage), true)],
  'joint-fit': [withoutCopies(perReceiver(jointFitStage))],
  'pattern-synthesis': [perReceiver(patternStage)],
  report: [withoutCopies(reportStage)],
  simulator: [simulateStage],
};

export const STAGES: RegisteredStage[] = Object.entries(BY_PACKAGE).flatMap(([name, stages]) => {
  const codeHash = STAGE_CODE_HASHES[name];
  if (!codeHash) throw new Error(`The build gave no code hash for the package ${name}`);
  return stages.map((stage) => ({ stage, codeHash }));
});
