// The tables that describe the beam, and those that leave the pipeline.
import { passLabel } from './recording-tables';
import { bandKey } from './solution-tables';
import { column, defineTable, optionalColumn } from './spec';

const axis = column('text', 'scan or cross');
const beamCross = 'Angle x of Medvedev et al., equation 12: from the beam axis, positive east';
const beamScan =
  'Angle y of Medvedev et al., equation 12, with its sign changed: from the beam axis, positive towards larger scan angles';

export const SHAPE = defineTable({
  name: 'shape',
  description: 'The beam, one row per coefficient: of the uniform cubic B-splines of A(u) B(v), or of a round beam',
  columns: {
    band_mhz: bandKey,
    axis: column('text', 'scan for A(u), cross for B(v); or the part of a round beam'),
    form: column(
      'text',
      'spline; log-spline, of the logarithm; gaussian, a log-spline held to a parabola; unmeasured; or round',
    ),
    start: column('f64', 'First knot, as a direction cosine'),
    step: column('f64', 'Distance between knots'),
    measured_from: column('f64', 'Lowest u or v that the data reach'),
    measured_to: column('f64', 'Highest u or v that the data reach'),
    coefficient: column('f64', 'In the order of the knots'),
    supported_from: optionalColumn(
      'f64',
      "Lowest u or v seen through the other axis's main lobe. Below it the profile never rises",
    ),
    supported_to: optionalColumn('f64', 'Highest such u or v'),
  },
});

export const SHAPE_MODES = defineTable({
  name: 'shape_modes',
  description: 'Independent one-sigma changes of the shape: a square root of its covariance',
  columns: {
    band_mhz: bandKey,
    mode: column('f64', 'Number of the change'),
    change: column('f64', "One row for each of the band's rows in the shape table, in their order"),
    width_exponent: optionalColumn(
      'f64',
      "The change of the solution's column of this name, alike in all rows of a mode",
    ),
    width_bend: optionalColumn('f64', 'Likewise'),
    cause: optionalColumn('label', 'What the change comes from'),
    repeats: optionalColumn('u8', '1 if another observation of the same sources has the same error'),
  },
});

export const SECTIONS = defineTable({
  name: 'sections',
  description: "Each good sample as a reading of the beam, in the frame of its own channel's beam",
  columns: {
    pass: passLabel,
    time_unix_s: column('f64', 'Middle of the integration'),
    frequency_mhz: column('f64', 'Centre of the channel'),
    beam_cross_deg: column('f32', beamCross),
    beam_scan_deg: column('f32', beamScan),
    u: column('f32', 'Direction cosine from the beam along the scan plane, scaled to the reference frequency'),
    v: column('f32', 'The same across the scan plane'),
    response: column('f32', "Power less background, 1 at the beam's peak"),
  },
});

export const FIGURES = defineTable({
  name: 'figures',
  description: 'The figures of merit of each band',
  columns: {
    band_mhz: bandKey,
    frequency_mhz: column('f64', 'The frequency that the figure is given for'),
    name: column(
      'text',
      'scan_width_deg, cross_width_deg, scan_offset_deg, cross_offset_deg, first_sidelobe_low_db, first_sidelobe_high_db or directivity_dbi; for a pointed antenna also major_width_deg, minor_width_deg, position_angle_deg and throw_deg',
    ),
    value: column('f64', 'NaN when the data cannot support it'),
    sigma: column('f64', 'Standard uncertainty; NaN unless the joint fit gave the shape'),
    reason: column('text', 'Why there is no value; otherwise empty'),
  },
});

export const WIDTHS = defineTable({
  name: 'widths',
  description: 'The half-power width in scan angle at each frequency of the law. Empty for a pointed antenna',
  columns: {
    frequency_mhz: column('f64', 'Ascending'),
    scan_width_deg: column('f64', 'NaN where there is no beam, or the data do not fix it'),
    scan_width_sigma_deg: column('f64', 'Standard uncertainty; NaN unless the joint fit gave the shape'),
  },
});

export const PATTERN = defineTable({
  name: 'pattern',
  description: 'The pattern of each band on an even grid, cross angle running fastest. Linear, 1 at the peak',
  columns: {
    band_mhz: bandKey,
    beam_cross_deg: column('f64', beamCross),
    beam_scan_deg: column('f64', beamScan),
    measured: column('f64', 'Interpolated between the sections; NaN where none covers the direction'),
    fitted: column('f64', 'The fitted shape; NaN beyond the reach of the data'),
  },
});

export const CUTS = defineTable({
  name: 'cuts',
  description: "The two principal cuts through the peak, in the pattern's angles. An unmeasured axis has no rows",
  columns: {
    band_mhz: bandKey,
    axis,
    angle_deg: column('f64', 'Ascending'),
    fitted: column('f64', 'The fitted shape'),
    measured: column('f64', 'Robust mean of the samples near this angle, each divided by the other axis; NaN if none'),
    measured_sigma: column('f64', 'Its scatter over the square root of their number'),
  },
});

export const SECTION_PATHS = defineTable({
  name: 'section_paths',
  description: "A selection of the source's paths across the pattern's grid, thinned for drawing",
  columns: {
    band_mhz: bandKey,
    pass: column('text', passLabel.description),
    path: column(
      'f64',
      'Number of the path: one channel of one pass. For a pointed antenna, one unbroken stretch or one pointing',
    ),
    beam_cross_deg: column('f64', beamCross),
    beam_scan_deg: column('f64', beamScan),
  },
});

export const NOTES = defineTable({
  name: 'notes',
  description: 'Warnings. Every stage gives this table',
  accumulates: true,
  columns: { code: column('text', 'A stable name for the kind of warning'), message: column('text', 'In plain words') },
});

export const FILES = defineTable({
  name: 'files',
  description: 'Files for the result folder',
  columns: { path: column('text', 'Relative, with forward slashes'), content: column('bytes', 'The whole file') },
});
