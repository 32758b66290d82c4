// A spline over the part of the sky that a source's passes see, and a random field on its knots.
import { extent } from '@driftbeam/numerics';
import type { Prior } from '@driftbeam/solver';
import { cubicWeights, quadraticWeights } from '../b-spline';
import type { SampleColumns } from '../observations/sample-columns';

/**
 * In beam widths. Along u a quadratic spline holds all but a few per cent of what the beam passes of a diffuse sky. Along v
 * it is cubic, and holds all but 0.3 %: a clump of sky has the beam's own profile in v, and would otherwise be fitted
 * better as a sidelobe than as sky.
 */
const KNOT_SPACING = { u: 0.6, v: 0.45 };

/** Only the knots that some sample touches have a parameter. */
export interface SkyGrid {
  startU: number;
  startV: number;
  knotsInV: number;
  /** Each knot's parameter, or -1, with v running fastest. */
  parameters: Int32Array;
  count: number;
  /** The beam's width in u over that in v, on the sky. */
  aspect: number;
}

type Places = Pick<SampleColumns, 'skyU' | 'skyV'>;
const NONE = new Float32Array();

export function skyGridOver(passes: readonly Places[], aspect: number): SkyGrid {
  const [[startU, endU], [startV, endV]] = (['skyU', 'skyV'] as const).map((name) =>
    extent(passes.flatMap((pass) => extent(pass[name] ?? NONE))),
  );
  const [knotsInU, knotsInV] = [
    Math.floor((endU - startU) / KNOT_SPACING.u) + 3,
    Math.floor((endV - startV) / KNOT_SPACING.v) + 4,
  ];
  const cells = new Uint8Array(knotsInU * knotsInV);
  for (const { skyU = NONE, skyV = NONE } of passes)
    for (let i = 0; i < skyU.length; i++)
      cells[(((skyU[i] - startU) / KNOT_SPACING.u) | 0) * knotsInV + (((skyV[i] - startV) / KNOT_SPACING.v) | 0)] = 1;
  const parameters = new Int32Array(cells.length).fill(-1);
  cells.forEach(
    (used, cell) => used && [0, 1, 2].forEach((j) => parameters.fill(0, cell + j * knotsInV, cell + j * knotsInV + 4)),
  );
  let count = 0;
  return { startU, startV, knotsInV, parameters: parameters.map((knot) => (knot < 0 ? knot : count++)), count, aspect };
}

interface GridBasis {
  width: number;
  write(places: Places, weights: Float64Array, columns: Int32Array): void;
}

export const gridBasis = ({ startU, startV, knotsInV, parameters }: SkyGrid): GridBasis => ({
  width: 12,
  write({ skyU = NONE, skyV = NONE }: Places, weights: Float64Array, columns: Int32Array): void {
    const both = new Float64Array(7);
    for (let i = 0, at = 0; i < skyU.length; i++) {
      const first =
        quadraticWeights((skyU[i] - startU) / KNOT_SPACING.u, both, 0) * knotsInV +
        cubicWeights((skyV[i] - startV) / KNOT_SPACING.v, both, 3);
      for (let j = 0; j < 3; j++) {
        for (let k = 0; k < 4; k++, at++) {
          weights[at] = both[j] * both[3 + k];
          columns[at] = parameters[first + j * knotsInV + k];
        }
      }
    }
  },
});

/**
 * A field of sigma 1 that is first-order autoregressive along each axis. `correlation` is that of neighbouring knots along
 * the beam's narrower axis; along the other they lie further apart on the sky, and share less.
 */
export function gridPriors({ knotsInV, parameters, aspect }: SkyGrid, correlation: number): Prior[] {
  const [inU, inV] = [aspect, KNOT_SPACING.v / KNOT_SPACING.u / aspect].map(
    (ratio) => correlation ** Math.sqrt(Math.max(1, ratio)),
  );
  return Array.from(parameters).flatMap((own, knot) => {
    if (own < 0) return [];
    const beside = knot % knotsInV > 0;
    const [before, left, corner] = [
      parameters[knot - knotsInV] ?? -1,
      beside ? parameters[knot - 1] : -1,
      beside ? (parameters[knot - knotsInV - 1] ?? -1) : -1,
    ];
    const useLeft = left >= 0 && (before < 0 || corner >= 0);
    const [byU, byV] = [before >= 0 ? inU : 0, useLeft ? inV : 0];
    const terms = [
      [corner, byU * byV],
      [before, -byU],
      [left, -byV],
      [own, 1],
    ].filter(([, weight]) => weight !== 0);
    const first = terms[0][0];
    const weights = Array.from({ length: own - first + 1 }, () => 0);
    for (const [index, weight] of terms) weights[index - first] = weight;
    return { first, weights, value: 0, sigma: Math.sqrt((1 - byU * byU) * (1 - byV * byV)) };
  });
}
