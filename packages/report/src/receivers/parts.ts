// The report's tables, receiver by receiver.
import {
  type Antenna,
  inputsOfReceiver,
  receiversIn,
  SOLUTION,
  type StageInputs,
  type TableSpec,
} from '@driftbeam/core';
import { buildBeamModel, buildCalibration } from '../calibration/calibration';
import type { BeamModel } from '../calibration/types';
import type { ReceiverView } from './views';

export type ReportPart = ReceiverView & { inputs: StageInputs };

/** One part for each receiver that has a solution, or a single one with no name. */
export function reportParts(kinds: readonly TableSpec[], all: StageInputs, antenna: Antenna): ReportPart[] {
  const names = receiversIn([SOLUTION], all);
  if (names.length === 0) return [{ inputs: all, calibration: buildCalibration(all, antenna) }];
  return names.map((name) => {
    const inputs = inputsOfReceiver(kinds, all, name);
    return { name, inputs, calibration: buildCalibration(inputs, antenna) };
  });
}

/** The first receiver's beam model, with every receiver's tables under `receivers`. */
export function joinBeamModels(parts: readonly ReportPart[], antenna: Antenna): BeamModel & { receivers?: object[] } {
  const models = parts.map(({ inputs }) => buildBeamModel(inputs, antenna));
  if (parts[0].name === undefined) return models[0];
  const receivers = models.map((model, i) => {
    const own = Object.entries(model).filter(([field]) => field !== 'format' && field !== 'antenna');
    return { name: parts[i].name, ...Object.fromEntries(own) };
  });
  return { ...models[0], receivers };
}
