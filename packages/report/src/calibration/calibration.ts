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
  SUPPORT_POINTS,
} from '@driftbeam/core';
import { beamOf, orientationOf } from './beam';
import { jsonRow, orNull } from './json';
import { passesOf, recordingsOf, transitsOf } from './observations';
import { judgeRatings } from './ratings';
import type { Beam, BeamModel, Calibration, ScanLaw, Warning } from './types';

function scannedLaw(inputs: StageInputs, method: string): ScanLaw {
  return {
    k_str: readRows(K_STR, inputs.k_str).map((term) => term.coefficient),
    ...(method === 'three-point' && { support_points: readRows(SUPPORT_POINTS, inputs.support_points) }),
    table: readRows(LAW, inputs.law).map((row) => ({
      frequency_mhz: row.frequency_mhz,
      scan_deg: orNull(row.scan_deg),
      sigma_deg: orNull(row.sigma_deg),
      observed: row.observed,
    })),
  };
}

/** A pointed antenna's law is one constant offset in each band. */
function pointedLaw(bands: readonly Beam[]): ScanLaw {
  const table = bands.map(({ reference_frequency_mhz, scan_offset_deg: offset }) => ({
    frequency_mhz: reference_frequency_mhz,
    scan_deg: offset.value,
    sigma_deg: offset.value === null ? null : offset.sigma,
    observed: offset.value !== null,
  }));
  return { k_str: null, table: table.sort((a, b) => a.frequency_mhz - b.frequency_mhz) };
}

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
  const bands = solution.map((band) => beamOf(band, figures));
  const { method } = solution[0];
  return {
    format: 1,
    method,
    antenna: { name: antenna.name, kind: antenna.kind },
    scan_law: modelOf(antenna).law ? scannedLaw(inputs, method) : pointedLaw(bands),
    orientation: orientationOf(antenna, solution[0]),
    beam: bands[0],
    bands,
    ratings: judgeRatings(antenna.ratings, bands[0]),
    ...passesOf(inputs),
    transits: transitsOf(inputs),
    recordings: recordingsOf(inputs),
    warnings: warningsOf(inputs),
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
