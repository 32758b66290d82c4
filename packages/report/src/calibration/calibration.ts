import { modelOf } from '@driftbeam/beam-model';
import {
  type Antenna,
  FIGURES,
  InputError,
  K_STR,
  LAW,
  NOTES,
  readRows,
  SHAPE,
  SOLUTION,
  type StageInputs,
} from '@driftbeam/core';
import { beamOf, orientationOf } from './beam';
import { budgetOf } from './budget';
import { isInDoubt } from './doubt';
import { jsonRow } from './json';
import { passesOf, recordingsOf, transitsOf } from './observations';
import { judgeRatings } from './ratings';
import { pointedLaw, scannedLaw } from './scan-law';
import type { BeamModel, Calibration, Warning } from './types';

function warningsOf(inputs: StageInputs): Warning[] {
  const notes = readRows(NOTES, inputs.notes);
  return [...new Map(notes.map((note) => [`${note.code}\n${note.message}`, note])).values()];
}

/** The content of calibration.json, less its provenance. Reads only short tables. */
export function buildCalibration(inputs: StageInputs, antenna: Antenna): Calibration {
  const solution = readRows(SOLUTION, inputs.solution);
  if (solution.length === 0) {
    throw new InputError('the solution table is empty', { remedy: 'Give the table that the scan-law stage wrote.' });
  }
  const figures = readRows(FIGURES, inputs.figures);
  const budget = budgetOf(inputs, solution);
  const bands = solution.map((band, index) => beamOf(band, index, figures, budget));
  const { method } = solution[0];
  const recordings = recordingsOf(inputs);
  const warnings = warningsOf(inputs);
  return {
    format: 1,
    method,
    ...(recordings.some((file) => file.simulated) && { simulated: true }),
    antenna: { name: antenna.name, kind: antenna.kind },
    scan_law: modelOf(antenna).law ? scannedLaw(inputs, solution[0], budget) : pointedLaw(bands),
    orientation: orientationOf(antenna, solution[0], budget),
    beam: bands[0],
    bands,
    ratings: judgeRatings(antenna.ratings, bands[0], isInDoubt({ warnings, budget })),
    budget,
    ...passesOf(inputs),
    transits: transitsOf(inputs),
    recordings,
    warnings,
    provenance: {},
  };
}

/** All that is needed to evaluate the measured beam in any direction. */
export function buildBeamModel(inputs: StageInputs, antenna: Antenna): BeamModel {
  return {
    format: 1,
    antenna,
    solution: readRows(SOLUTION, inputs.solution).map((row) => jsonRow(row)),
    k_str: readRows(K_STR, inputs.k_str).map((row) => jsonRow(row)),
    law: readRows(LAW, inputs.law).map((row) => jsonRow(row)),
    shape: readRows(SHAPE, inputs.shape).map((row) => jsonRow(row)),
  };
}
