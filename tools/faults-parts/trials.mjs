// One small pass of one source. Everything about a trial follows from its seed and the flags.
import { SOURCES, TURN_SIGMA_DEG } from '../coverage-parts/cases.mjs';
import { CONDITIONS, dishOf, STRENGTH_CYCLE } from '../coverage-parts/dish-cases.mjs';
import { dateOf, drawsOf } from '../coverage-parts/draws.mjs';
import { KINDS, OF_POINTING } from './causes.mjs';

const DISH_KINDS = [...Array(7).fill('one drift'), 'cross', 'cross', 'raster'];

function radarTrial(seed, draw) {
  const source = draw.oneOf(SOURCES);
  const options = {
    date: dateOf(seed),
    channels: draw.oneOf([8, 11, 16, 22]),
    source_excess: draw.logUniform(0.3, 6),
    turn_error_deg: TURN_SIGMA_DEG * draw.normal(),
  };
  const recut = { intervalS: draw.oneOf([1, 2, 3]), kept: [draw.uniform(0.85, 1), draw.uniform(0.85, 1)] };
  const about = `${source}, peak ${options.source_excess.toPrecision(2)}, ${options.channels} channels, every ${recut.intervalS} s`;
  return { antenna: 'irkutsk-isr', source, options, recut, about };
}

function dishTrial(seed, draw) {
  const kind = draw.oneOf(DISH_KINDS);
  const { settings, date, ...dish } = dishOf(seed, kind, draw.oneOf(STRENGTH_CYCLE), draw.oneOf(CONDITIONS));
  const options = { ...settings, date, noise: settings.noise * draw.logUniform(0.5, 2) };
  if (kind !== 'one drift') return { ...dish, options };
  options.samples_per_width = Math.round(draw.logUniform(15, 200));
  // From two to six widths on each side of the peak.
  const recut = { kept: [draw.uniform(0.5, 1.5), draw.uniform(0.5, 1.5)], fixed: draw.oneOf([true, false]) };
  return { ...dish, options, recut, about: `${dish.about}, ${options.samples_per_width} samples a width` };
}

const DISTURBANCES = {
  faults: (kind) => ({ faults: [{ kind }] }),
  sound: () => ({}),
  noise: (_kind, draw) => ({ no_source: true, gain_walk: draw.logUniform(0.002, 0.2) }),
};

export const MODES = Object.keys(DISTURBANCES);

/** Seeds in a row take the kinds in turn. A seed's recording is the same in every mode, but for what goes wrong. */
export function trialOf(seed, { mode, antenna, kind: chosen }) {
  const draw = drawsOf(`trial ${seed}`);
  const kinds = chosen ?? KINDS.filter((kind) => antenna !== 'radar' || !OF_POINTING.includes(kind));
  const kind = mode === 'faults' ? kinds[seed % kinds.length] : undefined;
  const either = draw.oneOf(['radar', 'dish']);
  const on = OF_POINTING.includes(kind) ? 'dish' : antenna === 'both' ? either : antenna;
  const trial = (on === 'radar' ? radarTrial : dishTrial)(seed, draw);
  const options = { ...trial.options, ...DISTURBANCES[mode](kind, draw), seed, conditions: 'real' };
  return { ...trial, seed, kind, on, options };
}
