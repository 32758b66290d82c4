import { modelOf } from '@driftbeam/beam-model';
import type { Antenna, FIGURES, Row, SOLUTION } from '@driftbeam/core';
import { measured, pathOf } from './budget';
import {
  type AnyBeamFigureName,
  type Beam,
  BEAM_FIGURES,
  type BudgetEntry,
  type Calibration,
  type MeasuredFigure,
  type MissingFigure,
  OPTIONAL_BEAM_FIGURES,
} from './types';

type Band = Row<typeof SOLUTION>;
type FigureRow = Row<typeof FIGURES>;

function figureOf(
  row: FigureRow | undefined,
  budget: readonly BudgetEntry[],
  index: number,
): MeasuredFigure | MissingFigure {
  if (row && Number.isFinite(row.value)) return measured(row.value, row.sigma, budget, pathOf(row.name, index));
  return { value: null, reason: row?.reason || 'the pattern step gave no value' };
}

export function beamOf(band: Band, index: number, figures: readonly FigureRow[], budget: readonly BudgetEntry[]): Beam {
  const own = figures.filter((row) => row.band_mhz === band.band_mhz);
  const given = OPTIONAL_BEAM_FIGURES.filter((name) => own.some((row) => row.name === name));
  const named = [...BEAM_FIGURES, ...given].map((name) => [
    name,
    figureOf(
      own.find((row) => row.name === name),
      budget,
      index,
    ),
  ]);
  return {
    // The pattern step can be asked for a frequency other than the one that names the band.
    reference_frequency_mhz: own[0]?.frequency_mhz ?? band.band_mhz,
    low_mhz: band.low_mhz,
    high_mhz: band.high_mhz,
    ...(Object.fromEntries(named) as Pick<Beam, AnyBeamFigureName>),
  };
}

export function orientationOf(
  antenna: Antenna,
  band: Band,
  budget: readonly BudgetEntry[],
): Calibration['orientation'] {
  const { turnDeg, tiltDeg } = modelOf(antenna);
  if (Number.isNaN(turnDeg)) {
    const reason = 'a pointed antenna has pointing offsets instead';
    return { turn_deg: { value: null, reason }, tilt_deg: { value: null, reason } };
  }
  return {
    turn_deg: Number.isFinite(band.turn_sigma_deg)
      ? measured(band.turn_deg, band.turn_sigma_deg, budget, pathOf('turn_deg'))
      : { value: band.turn_deg, held: true, reason: band.turn_reason || "taken from the antenna's description" },
    tilt_deg: { value: tiltDeg, held: true, reason: 'a tilt cannot be told from a cross offset' },
  };
}
