// A survey around a source, with the source itself filled in, on a stereographic grid that needs no trigonometry to read.
import { brightnessAt, cosDeg, DEG_PER_RAD, RAD_PER_DEG, sinDeg, SKY_GRID, type SkyMap } from '@driftbeam/core';
import { median } from '@driftbeam/numerics';
import { fitLinear } from '@driftbeam/solver';

const { asin, atan2, ceil, cos, hypot, min, sin, tan, PI } = Math;

/** In the 408 MHz survey, of 0.85° resolution, the brightest sources reach this far. In a coarser map they reach further. */
const FILL_DEG = { least: 1.6, most: 10, growth: 1.25 };
/** A source has ended where the map falls, over the next step outwards, by less than this share of its height. */
const ENDED_SHARE = 0.02;
const RING_POINTS = 48;

export class SkyPatch {
  private readonly step = SKY_GRID.stepDeg * RAD_PER_DEG;
  private readonly reach: number;
  private readonly values: Float32Array;

  constructor(
    private readonly map: SkyMap,
    private readonly raDeg: number,
    private readonly decDeg: number,
    radiusDeg: number,
  ) {
    this.reach = ceil((2 * tan((min(radiusDeg, 90) * RAD_PER_DEG) / 2)) / this.step);
    const side = 2 * this.reach + 1;
    const { radius, plane } = this.fill();
    this.values = new Float32Array(side * side).map((_, cell) => {
      const [x, y] = [((cell % side) - this.reach) * this.step, (Math.floor(cell / side) - this.reach) * this.step];
      return hypot(x, y) < radius ? plane[0] + plane[1] * x + plane[2] * y : this.onMap(x, y);
    });
  }

  private onMap(x: number, y: number): number {
    const scale = 4 / (4 + x * x + y * y);
    const [east, north, up] = [x * scale, y * scale, 2 * scale - 1];
    const [sinDec, cosDec] = [sinDeg(this.decDeg), cosDeg(this.decDeg)];
    const raDeg = this.raDeg + atan2(east, up * cosDec - north * sinDec) * DEG_PER_RAD;
    return brightnessAt(this.map, raDeg, asin(min(1, up * sinDec + north * cosDec)) * DEG_PER_RAD);
  }

  private ring(radius: number): { x: number; y: number; value: number }[] {
    return Array.from({ length: RING_POINTS }, (_, k) => {
      const [x, y] = [radius * cos((2 * PI * k) / RING_POINTS), radius * sin((2 * PI * k) / RING_POINTS)];
      return { x, y, value: this.onMap(x, y) };
    }).filter(({ value }) => Number.isFinite(value));
  }

  /** How far the source reaches, and the plane through the sky around it. */
  private fill(): { radius: number; plane: ArrayLike<number> } {
    const levelAt = (radius: number): number => median(this.ring(radius).map(({ value }) => value));
    const top = this.onMap(0, 0);
    let radius = FILL_DEG.least * RAD_PER_DEG;
    for (; radius < FILL_DEG.most * RAD_PER_DEG; radius *= FILL_DEG.growth) {
      const [here, beyond] = [levelAt(radius), levelAt(FILL_DEG.growth * radius)];
      const goesOn = top > 2 * beyond && here - beyond > ENDED_SHARE * (top - beyond);
      if (!goesOn && this.ring(radius).length > RING_POINTS / 2) break;
    }
    const points = [1, 1.15].flatMap((ratio) => this.ring(ratio * radius));
    const observed = points.map(({ value }) => value);
    const fit =
      points.length > 3
        ? fitLinear(
            points.map(({ x, y }) => [1, x, y]),
            { observed, start: [median(observed), 0, 0] },
          )
        : undefined;
    return { radius, plane: fit?.parameters ?? [median(observed), 0, 0] };
  }

  /** In the direction with these parts: east, north, and towards the source. NaN where the survey has no data. */
  at(east: number, north: number, up: number): number {
    const { values, reach, step } = this;
    const side = 2 * reach + 1;
    const x = (2 * east) / (1 + up) / step + reach;
    const y = (2 * north) / (1 + up) / step + reach;
    if (!(x >= 0 && y >= 0 && x < side - 1 && y < side - 1)) return NaN;
    const cell = (y | 0) * side + (x | 0);
    const right = x - (x | 0);
    const below = values[cell] + right * (values[cell + 1] - values[cell]);
    const above = values[cell + side] + right * (values[cell + side + 1] - values[cell + side]);
    return below + (y - (y | 0)) * (above - below);
  }
}
