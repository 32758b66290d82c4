import { join } from 'node:path';
import { InputError, parseJson } from '@driftbeam/core';
import { loadBeamModel, type MeasuredBeam } from '@driftbeam/pattern-synthesis';
import { readResultFile } from '@driftbeam/pipeline';
import { type Calibration, receiverViews } from '@driftbeam/report';
import { modelOfReceiver } from './choose-receiver';

/** A result folder: its figures, and its law and pattern as functions. */
export interface Result extends MeasuredBeam {
  calibration: Calibration;
}

function readJson(folder: string, name: string): unknown {
  const text = new TextDecoder().decode(readResultFile(folder, name));
  return parseJson(text, { file: join(folder, name), remedy: 'Run the calibration again to write it anew.' });
}

export function loadBeam(folder: string, receiver?: string): MeasuredBeam {
  const [json, file] = [readJson(folder, 'beam-model.json'), join(folder, 'beam-model.json')];
  return loadBeamModel(receiver === undefined ? json : modelOfReceiver(json, receiver, file), file);
}

/**
 * Reads a result folder. One that was damaged, or mixed with another, is refused. The beam and the calibration's
 * top-level fields are those of `receiver`, by default the first.
 */
export function loadResult(folder: string, { receiver }: { receiver?: string } = {}): Result {
  const beam = loadBeam(folder, receiver);
  const calibration = readJson(folder, 'calibration.json') as Calibration | null;
  if (calibration?.format === 1) {
    const chosen = receiverViews(calibration).find(({ name }) => name === receiver);
    return { ...beam, calibration: chosen?.calibration ?? calibration };
  }
  throw new InputError('this is not a calibration of format 1', {
    file: join(folder, 'calibration.json'),
    remedy: 'If a later driftbeam wrote it, use that version.',
  });
}
