// Pointing that is rounded to the counts of a coarse encoder.
import { extent, maxBy, median } from '@driftbeam/numerics';
import { lineThrough, type Path, sizeOf, type Stretch, stretchesOf } from './path';

const { abs, max, min, round } = Math;

/** Printing may move a count by this share of itself. */
const PRINTING_SHARE = 0.06;
const LEAST_WHOLE_SHARE = 0.9;
/** Rounding moves a reading by half a count, and the line that is fitted to the readings is a little off as well. */
const STRAIGHT_COUNTS = 0.65;
/** Bounds the work of cutting a path into straight pieces. */
const LONGEST_PIECE = 4096;

const changesOf = (anglesDeg: Float64Array): Float64Array =>
  anglesDeg
    .subarray(1)
    .map((angle, i) => abs(angle - anglesDeg[i]))
    .filter((change) => change > 0);

/** The encoder's count, if the busier axis mostly moves by one at a time and the pointing keeps to its multiples. */
export function encoderCountDeg({ azimuthDeg, elevationDeg }: Path): number | undefined {
  const busier = maxBy([azimuthDeg, elevationDeg], (angles) => changesOf(angles).length);
  const changes = changesOf(busier);
  const usualDeg = median(changes);
  const single = changes.filter((change) => abs(change / usualDeg - 1) < PRINTING_SHARE);
  const countDeg = single.reduce((total, change) => total + change, 0) / single.length;
  // A steady sweep that is polled also moves by equal steps, but it does not come back to the same readings.
  const onCount = [azimuthDeg, elevationDeg].map(
    (angles) =>
      angles.filter((angle) => {
        const counts = (angle - angles[0]) / countDeg;
        return abs(counts - round(counts)) < 2 * PRINTING_SHARE;
      }).length,
  );
  return min(...onCount) >= LEAST_WHOLE_SHARE * busier.length ? countDeg : undefined;
}

/** The instant that lies furthest from the chord between a stretch's ends. */
function cornerOf({ timeUnixS, azimuthDeg, elevationDeg }: Path, { first, end }: Stretch): number {
  let [corner, furthest] = [first + 1, -1];
  for (let i = first + 1; i < end - 1; i++) {
    const share = (timeUnixS[i] - timeUnixS[first]) / (timeUnixS[end - 1] - timeUnixS[first]);
    const off = (angles: Float64Array): number =>
      abs(angles[i] - angles[first] - share * (angles[end - 1] - angles[first]));
    const offDeg = max(off(azimuthDeg), off(elevationDeg));
    if (offDeg > furthest) [corner, furthest] = [i, offDeg];
  }
  return corner;
}

/** Replaces the readings by straight pieces. None moves by over half a count, so turns and flybacks stay sharp. */
export function straightenCounts(path: Path, countDeg: number): void {
  const { timeUnixS, azimuthDeg, elevationDeg } = path;
  const axes = [azimuthDeg, elevationDeg];
  const pending = stretchesOf(
    path.length,
    (i) => i % LONGEST_PIECE !== 0 && axes.every((angles) => abs(angles[i] - angles[i - 1]) < 2.5 * countDeg),
  );
  for (let piece = pending.pop(); piece; piece = pending.pop()) {
    const { first, end } = piece;
    if (sizeOf(piece) < 3) continue;
    const residuals = axes.map((angles) => {
      const { middleUnixS, mean, slopePerS } = lineThrough(timeUnixS, angles, { first, end });
      return angles
        .slice(first, end)
        .map((angle, i) => mean + slopePerS * (timeUnixS[first + i] - middleUnixS) - angle);
    });
    if (residuals.some((own) => own.some((offDeg) => abs(offDeg) > STRAIGHT_COUNTS * countDeg))) {
      const corner = cornerOf(path, piece);
      pending.push({ first, end: corner }, { first: corner, end });
      continue;
    }
    axes.forEach((angles, axis) => {
      // The antenna may have turned or stopped anywhere within the outermost counts, so those stay as they are.
      const outermost = extent(angles.subarray(first, end));
      residuals[axis].forEach((offDeg, i) => {
        if (!outermost.includes(angles[first + i])) angles[first + i] += max(-countDeg / 2, min(offDeg, countDeg / 2));
      });
    });
  }
}
