import * as pattern from './pattern-tables';
import * as recording from './recording-tables';
import * as solution from './solution-tables';
import * as surroundings from './surroundings-tables';
import { type WithReceiver, withReceiver } from './with-receiver';

const KINDS = {
  recordings: recording.RECORDINGS,
  samples: recording.SAMPLES,
  flag_counts: recording.FLAG_COUNTS,
  stretches: recording.STRETCHES,
  sky_maps: surroundings.SKY_MAPS,
  weather: surroundings.WEATHER,
  passes: recording.PASSES,
  misses: recording.MISSES,
  tracks: recording.TRACKS,
  angles: recording.ANGLES,
  pass_frames: recording.PASS_FRAMES,
  bells: solution.BELLS,
  transits: solution.TRANSITS,
  solution: solution.SOLUTION,
  k_str: solution.K_STR,
  support_points: solution.SUPPORT_POINTS,
  law: solution.LAW,
  levels: solution.LEVELS,
  pass_fits: solution.PASS_FITS,
  budget: solution.BUDGET,
  readings: solution.READINGS,
  shape: pattern.SHAPE,
  shape_modes: pattern.SHAPE_MODES,
  sections: pattern.SECTIONS,
  figures: pattern.FIGURES,
  widths: pattern.WIDTHS,
  pattern: pattern.PATTERN,
  cuts: pattern.CUTS,
  section_paths: pattern.SECTION_PATHS,
  notes: pattern.NOTES,
  files: pattern.FILES,
};

/** The kinds that serve all receivers alike. */
const COMMON = [
  'recordings',
  'flag_counts',
  'stretches',
  'sky_maps',
  'weather',
  'passes',
  'pass_frames',
  'misses',
  'notes',
  'files',
] as const;

type Kinds = typeof KINDS;

/** The kinds of table that the built-in stages pass, by name. */
export const tables = Object.fromEntries(
  Object.entries(KINDS).map(([name, spec]) => [
    name,
    COMMON.some((common) => common === name) ? spec : withReceiver(spec),
  ]),
) as { [K in keyof Kinds]: K extends (typeof COMMON)[number] ? Kinds[K] : WithReceiver<Kinds[K]> };
