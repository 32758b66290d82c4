import * as core from '@driftbeam/core';

/** The kinds of table that the built-in stages pass, by name. */
export const tables = {
  recordings: core.RECORDINGS,
  samples: core.SAMPLES,
  flag_counts: core.FLAG_COUNTS,
  passes: core.PASSES,
  misses: core.MISSES,
  tracks: core.TRACKS,
  angles: core.ANGLES,
  transits: core.TRANSITS,
  solution: core.SOLUTION,
  k_str: core.K_STR,
  support_points: core.SUPPORT_POINTS,
  law: core.LAW,
  levels: core.LEVELS,
  pass_fits: core.PASS_FITS,
  shape: core.SHAPE,
  shape_modes: core.SHAPE_MODES,
  sections: core.SECTIONS,
  figures: core.FIGURES,
  pattern: core.PATTERN,
  cuts: core.CUTS,
  section_paths: core.SECTION_PATHS,
  notes: core.NOTES,
  files: core.FILES,
};
