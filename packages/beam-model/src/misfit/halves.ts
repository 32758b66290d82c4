// Where each half of a pass crosses the whole beam, as with staggered channels or on a scan, both must see the same one.
import { FOUR_LN2 } from '@driftbeam/numerics';
import { type Estimate, fitLinear, sigmaOf } from '@driftbeam/solver';
import { type PassResiduals, type PassTest, percent } from './misfit';

const { abs, hypot, max } = Math;

const CELL_WIDTHS = 0.2;
const LEAST_CELLS = 20;
// These are working values: `tools/faults.mjs` measures how many sound recordings exceed them.
const SIGMAS = 5;
/** What the halves of a sound pass may differ by, as a share of the width. */
const SOUND_SHARE = 0.05;

interface Cell {
  x: number;
  response: number;
  residual: number;
  count: number;
}

/** The means over each channel's or row's stretches of the main lobe. Scintillation is nearly independent between them. */
function cellsOf(
  { along, across, residual, response }: PassResiduals,
  channel: Int32Array,
  rows: readonly number[],
): Cell[] {
  const cells = new Map<number, Cell>();
  for (const i of rows) {
    const key = (channel[i] * 64 + Math.round(along[i] / CELL_WIDTHS)) * 64 + Math.round(across[i] / CELL_WIDTHS);
    const cell = cells.get(key) ?? { x: 0, response: 0, residual: 0, count: 0 };
    cells.set(key, cell);
    cell.count++;
    cell.x += (along[i] - cell.x) / cell.count;
    cell.response += (response[i] - cell.response) / cell.count;
    cell.residual += (residual[i] - cell.residual) / cell.count;
  }
  return [...cells.values()];
}

/** By what shares of the width the beam that these cells show lies off the model's, and is wider. */
function viewOf(cells: readonly Cell[]): Record<'place' | 'width', Estimate> | undefined {
  if (cells.length < LEAST_CELLS) return undefined;
  const terms = cells.map(({ x, response }) => [
    response,
    2 * FOUR_LN2 * x * response,
    2 * FOUR_LN2 * x * x * response,
  ]);
  const fit = fitLinear(terms, { observed: cells.map(({ residual }) => residual) });
  if (!fit) return undefined;
  const estimate = (k: number): Estimate => ({
    value: fit.parameters[k],
    sigma: sigmaOf(fit.covariance(), (change) => change[k]),
  });
  return { place: estimate(1), width: estimate(2) };
}

function rowsOnBeam({ along, across }: PassResiduals): number[] {
  const rows: number[] = [];
  for (let i = 0; i < along.length; i++) if (abs(along[i]) < 0.9 && abs(across[i]) < 0.7) rows.push(i);
  return rows;
}

export const halves: PassTest = ({ passes }, p, residuals, label) => {
  const { data } = passes[p];
  if (!data.staggered && !data.scanWidths) return undefined;
  const onBeam = rowsOnBeam(residuals);
  const middle = onBeam.length >> 1;
  const [early, late] = [onBeam.slice(0, middle), onBeam.slice(middle)].map((rows) =>
    viewOf(cellsOf(residuals, data.channel, rows)),
  );
  if (!early || !late) return undefined;
  const differences = (['place', 'width'] as const).flatMap((aspect) => {
    const share = late[aspect].value - early[aspect].value;
    return abs(share) > hypot(SOUND_SHARE, SIGMAS * hypot(early[aspect].sigma, late[aspect].sigma))
      ? { aspect, share }
      : [];
  });
  if (differences.length === 0) return undefined;
  const what = differences.map(({ aspect, share }) => `${percent(share)} of the width in its ${aspect}`).join(' and ');
  return {
    words: `The fit is poor in ${label}: its two halves see beams that differ by ${what}`,
    doubt: max(...differences.map(({ share }) => abs(share))) / 2,
  };
};
