// Simulated dishes. Everything about a case follows from its seed.
import { dateOf, drawsOf, setFlags } from './draws.mjs';

/** A tapered dish's width is about 70° × wavelength / diameter. */
const DEG_MHZ_M = 70 * 299.792458;
const [DIAMETERS_M, FREQUENCIES_MHZ] = [
  [2, 100],
  [150, 8400],
];
const [NARROWEST_DEG, WIDEST_DEG] = [0.1, 6];
/** A narrower beam is lost in the Sun's disc. */
const NARROWEST_ON_SUN_DEG = 0.5;
/** The Crab and Cassiopeia A are 3′ to 4′ wide, which is a fifth of this. */
const NARROWEST_ON_REMNANTS_DEG = 0.3;
const [MOST_OVALITY, MOST_OFFSET_WIDTHS] = [1.3, 0.3];
/** The simulator's own spread of a true width about the nominal one. */
const NOMINAL_SPREAD = 0.07;
/** The simulator's `real` index at 158 MHz. Weak scintillation goes as f^-1.5, down to a working value for the troposphere. */
const scintillationAt = (frequencyMhz) => Math.max(0.002, 0.06 * (158 / frequencyMhz) ** 1.5);

/** Each site with the sources that culminate between 45° and 85° there, and the day of the year when the Sun is highest. */
const SITES = [
  { latitude_deg: 50, longitude_deg: 7, compact: ['cyg-a', 'vir-a'], remnants: ['tau-a', 'cas-a'], summerDay: 172 },
  { latitude_deg: -26, longitude_deg: 28, compact: ['hyd-a', 'vir-a'], remnants: [], summerDay: 355 },
];

const drifts = (drift_offsets_widths, more) => ({ drift_offsets_widths, samples_per_width: 40, ...more });
/** The widest beam of a kind keeps the source well up through all its drifts, and keeps those apart in time. */
const PLANS = {
  'one drift': { plan: () => drifts([0], { samples_per_width: 100 }) },
  'three drifts': { widestDeg: 4, plan: () => drifts([0, -0.5, 0.5]) },
  'oblique drifts': { widestDeg: 2.2, mount: 'alt-az', plan: () => drifts([0], { hour_angles_h: [-3, 0, 3] }) },
  'drift map': {
    widestDeg: 1,
    plan: () => drifts([-1.6, -1.2, -0.8, -0.4, 0, 0.4, 0.8, 1.2, 1.6], { samples_per_width: 25 }),
  },
  cross: { plan: () => ({ pattern: 'cross' }) },
  raster: { plan: (draw) => ({ pattern: 'raster', one_way: draw.oneOf([false, false, true]) }) },
  grid: { plan: (draw) => ({ pattern: 'grid', grid_readings: draw.oneOf([2, 3, 5]) }) },
};

/** The peak over the background. */
const EXCESSES = { 'weak source': [0.02, 0.08], 'strong source': [0.5, 5], 'the Sun': [5, 100] };
const RECEIVERS = {
  'quiet receiver': { noise: 0.001, gain_drift: 0.0005, background_change: 0.02, spikes: 0, bursts: 0, gaps: 0 },
  'rough receiver': { noise: 0.003, gain_drift: 0.003, background_change: 0.1, spikes: 0.01, bursts: 1, gaps: 1 },
};

const [KINDS, STRENGTHS] = [PLANS, EXCESSES].map(Object.keys);
export const CONDITIONS = Object.keys(RECEIVERS);
/** With seven kinds, five strengths and two receivers, 70 seeds in a row hold every combination. */
export const STRENGTH_CYCLE = [0, 1, 2, 0, 1].map((i) => STRENGTHS[i]);

export const GROUPINGS = {
  'By kind': ['kind', KINDS],
  'By source': ['strength', STRENGTHS],
  'By receiver': ['receiver', CONDITIONS],
};

const figures = (value) => Number(value.toPrecision(4));

/** A dish, what it observes, and the simulator's options for that. */
export function dishOf(seed, kind, strength, receiver) {
  const draw = drawsOf(`dish ${seed}`);
  const { logUniform } = draw;
  const { plan, widestDeg = WIDEST_DEG, mount = draw.oneOf(['equatorial', 'alt-az']) } = PLANS[kind];
  const sun = strength === 'the Sun';

  const widthDeg = logUniform(sun ? NARROWEST_ON_SUN_DEG : NARROWEST_DEG, widestDeg);
  const [lowMhz, highMhz] = DIAMETERS_M.toReversed().map((diameterM) => DEG_MHZ_M / (widthDeg * diameterM));
  const frequencyMhz = Math.round(
    logUniform(Math.max(lowMhz, FREQUENCIES_MHZ[0]), Math.min(highMhz, FREQUENCIES_MHZ[1])),
  );
  const { compact, remnants, summerDay, ...site } = draw.oneOf(SITES);
  const source = sun ? 'sun' : draw.oneOf([...compact, ...(widthDeg >= NARROWEST_ON_REMNANTS_DEG ? remnants : [])]);
  const date = sun
    ? new Date(Date.UTC(2024, 0, summerDay + draw.uniform(-60, 60))).toISOString().slice(0, 10)
    : dateOf(seed);

  const ovality = draw.uniform(1, MOST_OVALITY);
  const [offsetDeg, offsetRad] = [MOST_OFFSET_WIDTHS * widthDeg * draw.uniform(0, 1), draw.uniform(0, 2 * Math.PI)];
  const settings = {
    major_width_deg: figures(widthDeg * Math.sqrt(ovality)),
    minor_width_deg: figures(widthDeg / Math.sqrt(ovality)),
    position_angle_deg: figures(draw.uniform(0, 180)),
    cross_offset_deg: figures(offsetDeg * Math.cos(offsetRad)),
    scan_offset_deg: figures(offsetDeg * Math.sin(offsetRad)),
    edge_taper: figures(draw.uniform(0.4, 0.85)),
    cubic_phase_rad: figures(draw.uniform(0, 0.6)),
    coma_angle_deg: figures(draw.uniform(0, 360)),
    source_excess: figures(logUniform(...EXCESSES[strength])),
    // The Sun is too large to scintillate in the ionosphere.
    scintillation: figures(scintillationAt(sun ? Infinity : frequencyMhz)),
    ...RECEIVERS[receiver],
    ...(sun && { sun_disc: true }),
    ...plan(draw),
  };
  const nominalDeg = figures(widthDeg * (1 + NOMINAL_SPREAD * draw.uniform(-1, 1)));
  const antenna = {
    name: 'simulated-dish',
    kind: 'pointed',
    mount,
    site,
    reference_frequency_mhz: frequencyMhz,
    nominal_beam: { scan_width_deg: nominalDeg, cross_width_deg: nominalDeg },
  };
  const about = `${kind} (${source}, peak ${settings.source_excess}), ${widthDeg.toPrecision(2)}° at ${frequencyMhz} MHz, ovality ${ovality.toFixed(2)}, ${mount}, ${receiver}`;
  return { antenna, source, date, settings, about };
}

/** Paths are relative to the case's folder, in which `files` are written first. */
export function caseOf(seed) {
  const [kind, strength, receiver] = [KINDS, STRENGTH_CYCLE, CONDITIONS].map((list) => list[seed % list.length]);
  const { antenna, source, date, settings, about } = dishOf(seed, kind, strength, receiver);
  const common = ['--antenna', 'dish.json', '--source', source];
  return {
    seed,
    kind,
    strength,
    receiver,
    about,
    files: { 'dish.json': JSON.stringify(antenna) },
    // `real` gives the errors of position, and an ionosphere whose angles go as 1/f².
    simulate: [
      'simulate',
      ...common,
      '--out',
      'case',
      '--conditions',
      'real',
      '--seed',
      `${seed}`,
      '--date',
      date,
      ...setFlags(settings),
    ],
    calibrate: ['calibrate', 'case/*_*.csv', ...common, '--out', 'result', '--no-report'],
  };
}
