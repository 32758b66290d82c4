import type { LEVELS, Row } from '@driftbeam/core';
import type { Trace } from './power-traces';
import type { Residuals } from './residuals';

/**
 * The model of one channel at the samples of its trace: each sample less its residual. So it holds the fitted background
 * and sky as well as the beam. It is NaN where the fit has no sample. `unitPower` is the power that the trace shows as 1.
 */
export function modelTrace(data: Trace, residuals: Residuals, level: Row<typeof LEVELS>, unitPower: number): Trace {
  const { timeS, frequencyMhz, percent } = residuals;
  const rows = Array.from(timeS.keys())
    .filter((i) => frequencyMhz[i] === level.frequency_mhz)
    .sort((a, b) => timeS[a] - timeS[b]);
  let at = 0;
  const y = data.x.map((time, i) => {
    const missS = (k: number): number => Math.abs(timeS[rows[k]] - time);
    while (missS(at + 1) <= missS(at)) at++;
    // The fit keeps its times in fewer digits than the recording.
    const intervalS = Math.min(time - (data.x[i - 1] ?? -Infinity), (data.x[i + 1] ?? Infinity) - time);
    return missS(at) < intervalS / 2 ? data.y[i] - (percent[rows[at]] * level.peak_power) / (100 * unitPower) : NaN;
  });
  return { x: data.x, y };
}
