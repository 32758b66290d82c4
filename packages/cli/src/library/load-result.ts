import { join } from 'node:path';
import { InputError, parseJson } from '@driftbeam/core';
import { loadBeamModel, type MeasuredBeam } from '@driftbeam/pattern-synthesis';
import { readResultFile } from '@driftbeam/pipeline';
import type { Calibration } from '@driftbeam/report';

/** A result folder: its figures, and its law and pattern as functions. */
export interface Result extends MeasuredBeam {
  calibration: Calibration;
}

function readJson(folder: string, name: string): unknown {
  const text = new TextDecoder().decode(readResultFile(folder, name));
  return parseJson(text, { file: join(folder, name), remedy: 'Run the calibration again to write it anew.' });
}

export function loadBeam(folder: string): MeasuredBeam {
  return loadBeamModel(readJson(folder, 'beam-model.json'), join(folder, 'beam-model.json'));
}

/** Reads a result folder. One that was damaged, or mixed with another, is refused. */
export function loadResult(folder: string): Result {
  const beam = loadBeam(folder);
  const calibration = readJson(folder, 'calibration.json') as Calibration | null;
  if (calibration?.format === 1) return { ...beam, calibration };
  throw new InputError('this is not a calibration of format 1', {
    file: join(folder, 'calibration.json'),
    remedy: 'If a later driftbeam wrote it, use that version.',
  });
}
