// The model of every sample of a pass, and its derivative by each quantity. terms/term.ts has the equations.
import { cosDeg, sinDeg } from '@driftbeam/core';
import type { Block } from '@driftbeam/solver';
import type { Powers } from '../observations/noise';
import type { Observations } from '../observations/observations';
import type { Trace } from '../shapes/beam-shape';
import type { PassLayout } from './pass-layout';
import { type Nominal, numbers, type Quantities, quantitiesOf } from './quantities';

/** The arrays may be longer than the pass, and the next prediction overwrites them. */
export interface Prediction extends Powers {
  blocks: Block[];
  u: Float64Array;
  v: Float64Array;
  /** What multiplies the shape. */
  height: Float64Array;
}

/** u and v, and their derivatives by the turn. */
type Offsets = Record<'u' | 'v' | 'uByTurn' | 'vByTurn', Float64Array>;

function offsetsOf(
  { channel, x, y, z }: Observations,
  feeds: Float64Array,
  tiltDeg: number,
  quantities: Quantities,
): Offsets {
  const { turn, scan, cross, scanScale, crossScale } = quantities;
  const [u, v, uByTurn, vByTurn] = [0, 1, 2, 3].map(() => numbers.take(channel.length));
  const sinTilt = sinDeg(tiltDeg);
  const cosTilt = cosDeg(tiltDeg);
  for (let i = 0; i < channel.length; i++) {
    // These series are good to 1e-9 up to a turn of 5°.
    const square = turn[i] * turn[i];
    const sinTurn = turn[i] * (1 - square * (1 / 6 - square * (1 / 120)));
    const cosTurn = 1 - square * (1 / 2 - square * (1 / 24));
    const along = x[i] * sinTurn - y[i] * cosTurn;
    const level = x[i] * cosTurn + y[i] * sinTurn;
    const feed = feeds[channel[i]];
    u[i] = (feed * along - scan[i]) * scanScale[i];
    v[i] = (level * cosTilt + z[i] * sinTilt - cross[i]) * crossScale[i];
    uByTurn[i] = feed * level * scanScale[i];
    vByTurn[i] = -along * cosTilt * crossScale[i];
  }
  return { u, v, uByTurn, vByTurn };
}

/** Gives the model's derivative by each quantity, in place of the quantities. `height` is what multiplies the shape. */
function differentiate(
  count: number,
  quantities: Quantities,
  offsets: Offsets,
  trace: Trace,
  height: Float64Array,
): Quantities {
  const { turn, scan, cross, scanScale, crossScale, strength, background, backgroundScale, gain } = quantities;
  const { u, v, uByTurn, vByTurn } = offsets;
  const { value, byU: shapeByU, byV: shapeByV } = trace;
  for (let i = 0; i < count; i++) {
    const factor = (height[i] = gain[i] * strength[i]);
    const byU = factor * shapeByU[i];
    const byV = factor * shapeByV[i];
    const signal = factor * value[i];
    const byBackground = gain[i] * backgroundScale[i];
    const sky = byBackground * background[i];
    turn[i] = byU * uByTurn[i] + byV * vByTurn[i];
    scan[i] = -byU * scanScale[i];
    cross[i] = -byV * crossScale[i];
    scanScale[i] = byU * u[i];
    crossScale[i] = byV * v[i];
    strength[i] = signal;
    background[i] = byBackground;
    backgroundScale[i] = sky;
    gain[i] = sky + signal;
  }
  return quantities;
}

function multiply(values: Float64Array, factors: Float64Array, count: number): void {
  for (let i = 0; i < count; i++) values[i] *= factors[i];
}

function residualsOf(power: Float32Array, total: Float64Array): Float64Array {
  const residual = numbers.take(power.length);
  for (let i = 0; i < power.length; i++) residual[i] = power[i] - total[i];
  return residual;
}

export function predict(
  layout: PassLayout,
  nominal: Nominal,
  tiltDeg: number,
  local: Float64Array,
  data: Observations,
): Prediction {
  const { ranges, shape, shapeOffset } = layout;
  const count = data.tau.length;
  const { quantities, bases } = quantitiesOf(ranges, nominal, local, data);
  if (nominal.polarity < 0) for (let i = 0; i < count; i++) quantities.strength[i] *= -1;
  const offsets = offsetsOf(data, nominal.feed, tiltDeg, quantities);
  const trace = shape.trace(local.subarray(shapeOffset), offsets.u, offsets.v, count);
  const height = numbers.take(count);
  const slopes = differentiate(count, quantities, offsets, trace, height);
  for (const { slope } of trace.blocks) multiply(slope, height, count);
  const blockOf = (
    { offset, width, weights, columns }: Omit<Block, 'slope'>,
    slope: Float64Array,
    shift = 0,
  ): Block => ({
    offset: offset + shift,
    width,
    slope,
    weights,
    columns,
  });
  // The derivative by a logarithm is what it multiplies.
  return {
    u: offsets.u,
    v: offsets.v,
    height,
    total: slopes.gain,
    signal: slopes.strength,
    residual: residualsOf(data.power, slopes.gain),
    blocks: [
      ...bases.map((basis, r) => blockOf(basis, slopes[ranges[r].quantity])),
      ...trace.blocks.map((block) => blockOf(block, block.slope, shapeOffset)),
    ],
  };
}
