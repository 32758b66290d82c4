// Everything about a case follows from its seed, so `--seed N --runs 1` repeats it.
import { dateOf, drawsOf, setFlags } from './draws.mjs';

export const SOURCES = ['cyg-a', 'cas-a', 'tau-a'];
const RIPPLES_DEG = [0, 0.002, 0.01, 0.05];
/** The antenna file's default `turn_sigma_deg`. */
export const TURN_SIGMA_DEG = 0.3;
/** The band's edges lie 4.5 % from its middle, so the width there differs from pure scaling by 4 % rms. */
const EXPONENT_SIGMA = 0.9;
/** The Irkutsk operators take -0.01° per kelvin. */
const DEG_PER_KELVIN = [-0.013, -0.007];

/** Each kind has this many runs in ten. Together they average under four passes. */
const PLANS = {
  'one source': { runs: 3, plan: (draw) => ({ sources: [draw.oneOf(SOURCES)], days: draw.oneOf([1, 1, 2]) }) },
  'three sources': { runs: 2, plan: () => ({ sources: SOURCES, days: 1 }) },
  'several nights': { runs: 2, plan: (draw) => ({ sources: SOURCES, days: draw.oneOf([2, 2, 3]) }) },
  seasons: {
    runs: 1,
    plan: (draw) => ({
      sources: SOURCES.slice(0, draw.oneOf([1, 2, 3])),
      days: 4,
      options: { days_between: 91, law_deg_per_kelvin: draw.uniform(...DEG_PER_KELVIN).toFixed(5) },
    }),
  },
  tracking: {
    runs: 1,
    plan: (draw) => ({ sources: SOURCES.slice(0, draw.oneOf([2, 3])), days: 1, options: { tracking: true } }),
  },
  // One source, since the long passes of Cygnus A and Cassiopeia A through a half-horn overlap in time.
  'half-horns': {
    runs: 1,
    plan: (draw) => ({ sources: [draw.oneOf(SOURCES)], days: draw.oneOf([1, 2]), options: { half_horns: true } }),
  },
};

const KINDS = Object.keys(PLANS);
const SKIES = ['smooth sky', 'structured sky, with a map', 'structured sky, no map'];
const [SMOOTH, MAPPED, UNMAPPED] = SKIES;
const KIND_CYCLE = KINDS.flatMap((kind) => Array(PLANS[kind].runs).fill(kind));

export const GROUPINGS = { 'By sky': ['sky', SKIES], 'By kind': ['kind', KINDS] };

/** The true sky is made from all the `maps`, and a calibration is given the first. Paths are relative to the case's folder. */
export function caseOf(seed, maps) {
  const draw = drawsOf(seed);
  const kind = KIND_CYCLE[seed % KIND_CYCLE.length];
  const wanted = SKIES[seed % SKIES.length];
  const sky = wanted === MAPPED && maps.length === 0 ? UNMAPPED : wanted;
  const { sources, days, options } = PLANS[kind].plan(draw);
  const settings = {
    turn_error_deg: (TURN_SIGMA_DEG * draw.normal()).toFixed(4),
    width_exponent: (1 + EXPONENT_SIGMA * draw.normal()).toFixed(3),
    law_ripple_deg: draw.oneOf(RIPPLES_DEG),
    ...options,
    ...(sky !== SMOOTH && maps.length === 0 && { made_up_sky: true }),
  };
  const each = (flag, values) => values.flatMap((value) => [flag, value]);
  const simulate = [
    ...['simulate', '--antenna', 'irkutsk-isr', '--out', 'case', '--conditions', 'real'],
    ...['--seed', `${seed}`, '--date', dateOf(seed), '--days', `${days}`],
    ...each('--source', sources),
    ...each('--sky-map', sky === SMOOTH ? [] : maps),
    ...setFlags(settings),
  ];
  const calibrate = [
    ...['calibrate', 'case/*_*.csv', '--antenna', 'irkutsk-isr', '--out', 'result', '--no-report'],
    // In June the Crab's peaks could as well be the Sun's.
    ...each('--source', sources),
    ...(sky === MAPPED ? ['--sky-map', maps[0]] : []),
    ...(settings.law_deg_per_kelvin ? ['--weather', 'case/weather.csv'] : []),
  ];
  const about = `${kind} (${sources.join(', ')} × ${days}), ${sky}, ripple ${settings.law_ripple_deg}°, turn error ${settings.turn_error_deg}°`;
  return { seed, kind, sky, about, sources: sources.length, simulate, calibrate };
}
