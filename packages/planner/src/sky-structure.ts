// How uneven the diffuse sky is along a source's drift, as a beam sees it.
import { type BeamWidths, brightnessAt, cosDeg, SKY_GRID, type SkyMap } from '@driftbeam/core';

const { ceil, exp, hypot, LN2, max, min, sqrt } = Math;

/** The surveys hold the bright sources, out to about twice their resolution of 0.6° to 0.85°. */
const HOLE_DEG = 1.6;
const RIM_POINTS = 32;
/** The drift is followed this many widths each way, which takes in the first sidelobes. */
const REACH_WIDTHS = 2;
/** A Gaussian beam has 0.2 % of its height here. */
const BEAM_EDGE_WIDTHS = 1.5;
const DRIFT_POINTS = 33;
const STRIPS_WIDTHS = [-0.5, 0, 0.5];
const LEAST_COVER = 0.8;

type Patch = (eastDeg: number, northDeg: number) => number;

export interface Place {
  ra_deg: number;
  dec_deg: number;
}

/** The map about a source, with the source replaced by the plane through the rim of its hole. */
function patchAround(map: SkyMap, { ra_deg, dec_deg }: Place): Patch {
  const shrink = max(cosDeg(dec_deg), 0.05);
  const raw: Patch = (eastDeg, northDeg) => brightnessAt(map, ra_deg + eastDeg / shrink, dec_deg + northDeg);
  const rim = Array.from({ length: RIM_POINTS }, (_, i) => {
    const [east, north] = [cosDeg((360 * i) / RIM_POINTS), cosDeg((360 * i) / RIM_POINTS - 90)];
    return { east, north, value: raw(HOLE_DEG * east, HOLE_DEG * north) };
  }).filter(({ value }) => !Number.isNaN(value));
  const mean = (part: (point: (typeof rim)[number]) => number): number =>
    rim.reduce((total, point) => total + part(point), 0) / rim.length;
  const level = mean(({ value }) => value);
  const [byEast, byNorth] = (['east', 'north'] as const).map(
    (axis) => (2 * mean((point) => (point.value - level) * point[axis])) / HOLE_DEG,
  );
  return (eastDeg, northDeg) =>
    hypot(eastDeg, northDeg) < HOLE_DEG ? level + byEast * eastDeg + byNorth * northDeg : raw(eastDeg, northDeg);
}

/** The mean under a Gaussian of `widthDeg`, in steps of `stepDeg`. NaN if too much of it is blank. */
function smoothed(valueAt: (step: number) => number, centreDeg: number, widthDeg: number, stepDeg: number): number {
  let [total, weights, covered] = [0, 0, 0];
  const edgeDeg = BEAM_EDGE_WIDTHS * widthDeg;
  for (let step = ceil((centreDeg - edgeDeg) / stepDeg); step * stepDeg <= centreDeg + edgeDeg; step++) {
    const weight = exp(-4 * LN2 * ((step * stepDeg - centreDeg) / widthDeg) ** 2);
    const value = valueAt(step);
    weights += weight;
    if (Number.isNaN(value)) continue;
    total += weight * value;
    covered += weight;
  }
  return covered >= LEAST_COVER * weights ? total / covered : NaN;
}

/** `places` are symmetric about zero. */
function varianceAboutLine(places: number[], values: number[]): number {
  const mean = (part: (i: number) => number): number =>
    places.reduce((total, _, i) => total + part(i), 0) / places.length;
  const level = mean((i) => values[i]);
  const slope = mean((i) => values[i] * places[i]) / mean((i) => places[i] ** 2);
  return mean((i) => (values[i] - level - slope * places[i]) ** 2);
}

/**
 * The rms about a straight line, in the map's unit, of the sky that drifts through a Gaussian beam whose cross plane
 * runs east and west. NaN where the map does not cover the drift.
 */
export function skyStructure(map: SkyMap, place: Place, { scanWidthDeg, crossWidthDeg }: BeamWidths): number {
  const patch = patchAround(map, place);
  const [eastStepDeg, northStepDeg] = [crossWidthDeg, scanWidthDeg].map((widthDeg) =>
    min(SKY_GRID.stepDeg, widthDeg / 4),
  );
  const reachDeg = min(REACH_WIDTHS * crossWidthDeg, 180 * max(cosDeg(place.dec_deg), 0.05));
  const places = Array.from({ length: DRIFT_POINTS }, (_, i) => reachDeg * ((2 * i) / (DRIFT_POINTS - 1) - 1));
  const variances = STRIPS_WIDTHS.map((offsetWidths) => {
    const columns = new Map<number, number>();
    const columnAt = (east: number): number => {
      const valueAt = (north: number): number => patch(east * eastStepDeg, north * northStepDeg);
      const value = columns.get(east) ?? smoothed(valueAt, offsetWidths * scanWidthDeg, scanWidthDeg, northStepDeg);
      columns.set(east, value);
      return value;
    };
    return varianceAboutLine(
      places,
      places.map((eastDeg) => smoothed(columnAt, eastDeg, crossWidthDeg, eastStepDeg)),
    );
  });
  return sqrt(variances.reduce((total, variance) => total + variance) / variances.length);
}
