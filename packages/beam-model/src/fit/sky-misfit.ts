// The sky's spline cannot follow all that the beam passes of it. What it leaves is fixed to the stars, so samples and passes
// do not average it away; and the sidelobes would be bent far out of shape to take it up, were it not counted as noise.
import { sum } from '@driftbeam/numerics';
import type { BandModel } from './band-model';

/** What is left is about constant over half the spline's knot spacing. In beam widths. */
const CELL_WIDTHS = 0.3;
/** Where the source adds less than this share of the background, its scintillation is below the radiometer's noise. */
const QUIET_SHARE = 0.15;
/** Larger residuals, in sigmas of the radiometer, are interference. */
const OUTLIER_SIGMAS = 6;
/** The fit has taken up a part of the misfit already. tools/coverage.mjs checks the error bars that follow from this factor. */
const UNSEEN = 2.5;

/** The white noise that, over the samples of one cell, would scatter as the cells do beyond chance. */
function floorOf(model: BandModel, passes: readonly number[]): number {
  const cells = new Map<number, { total: number; squares: number; count: number }>();
  for (const p of passes) {
    const { data, noise } = model.passes[p];
    const { skyU = [], skyV = [] } = data;
    const { residual, total, signal } = model.predict(p);
    for (let i = 0; i < skyU.length; i++) {
      if (signal[i] > QUIET_SHARE * total[i]) continue;
      if (Math.abs(residual[i]) > OUTLIER_SIGMAS * noise.radiometer * total[i]) continue;
      const key = Math.round(skyU[i] / CELL_WIDTHS) * 65_536 + Math.round(skyV[i] / CELL_WIDTHS);
      const cell = cells.get(key) ?? { total: 0, squares: 0, count: 0 };
      cells.set(key, cell);
      cell.total += residual[i];
      cell.squares += residual[i] ** 2;
      cell.count++;
    }
  }
  const all = [...cells.values()];
  const excess = sum(all.map(({ total, squares }) => total * total - squares)) / sum(all.map(({ count }) => count));
  return UNSEEN * Math.sqrt(Math.max(0, excess) || 0);
}

export function allowForSkyMisfit(model: BandModel): void {
  model.sources.forEach(({ skyGrid }, source) => {
    const own = [...model.passes.keys()].filter((p) => model.passes[p].source === source);
    const floor = skyGrid ? floorOf(model, own) : 0;
    for (const { noise } of own.map((p) => model.passes[p])) noise.floor = Math.max(noise.floor, floor);
  });
}
