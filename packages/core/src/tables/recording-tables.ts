// The tables that are made once per recording, before the recordings meet.
import { column, defineTable, optionalColumn } from './spec';

/** The bits of a sample's `flag`. A sample with any bit set stays in the tables and takes no part in a fit. */
export const FLAG = {
  missing: 1,
  spike: 2,
  burst: 4,
  dead: 8,
  saturated: 16,
  excluded: 32,
  clock_jump: 64,
  off_scan: 128,
} as const;

const reading = {
  time_unix_s: column('f64', 'Middle of the integration: seconds since 1970 UTC, without leap seconds'),
  frequency_mhz: column('f64', 'Centre of the channel'),
  power: column('f64', 'Total received power, linear, in any unit'),
  flag: column(
    'u8',
    `0 for a good sample, or a sum of ${Object.entries(FLAG)
      .map(([name, bit]) => `${bit} ${name}`)
      .join(', ')}`,
  ),
  feed: column('i8', 'Feed end: 1 forward, -1 reverse, 0 not recorded (samples table only)'),
  receiver: optionalColumn(
    'label',
    'Which polarisation, half-horn or beam the sample is from; empty if its recording names none',
  ),
  tuning_mhz: optionalColumn('f64', "The receiver's centre frequency, where it retunes"),
  temperature_c: optionalColumn('f32', 'Temperature of the air'),
  pressure_hpa: optionalColumn('f32', 'Pressure of the air at the site'),
  humidity_percent: optionalColumn('f32', 'Relative humidity'),
};

const pointing = {
  pointing_azimuth_deg: optionalColumn('f64', 'Recorded azimuth of the boresight'),
  pointing_elevation_deg: optionalColumn('f64', 'Recorded elevation of the boresight'),
};

export const passLabel = column('label', 'The pass: its source and time');

const throwDeg = optionalColumn('f64', 'Stated distance between the two beams of a switched pair; NaN for one beam');

export const RECORDINGS = defineTable({
  name: 'recordings',
  description: 'One row per input file',
  columns: {
    recording: column('text', 'File name, without its folder'),
    format: column('text', 'What the file was read as'),
    time_basis: column('text', 'How its stamps were taken, in words'),
    samples: column('f64', 'Number of samples'),
    channels: column('f64', 'Number of distinct frequencies, or of bins where the tuning follows the source'),
    start_unix_s: column('f64', 'First sample'),
    end_unix_s: column('f64', 'Last sample'),
    throw_deg: throwDeg,
    simulated: optionalColumn('u8', '1 for a simulated recording'),
  },
});

export const SAMPLES = defineTable({
  name: 'samples',
  description: 'Every reading of the receiver, in order of time',
  columns: { recording: column('label', 'File name, without its folder'), ...reading, ...pointing },
});

export const FLAG_COUNTS = defineTable({
  name: 'flag_counts',
  description: 'How many samples of each recording carry each flag',
  columns: {
    recording: column('text', 'File name, without its folder'),
    flag: column('text', 'Name of the flag; `gap` counts the samples that breaks in the recording would have held'),
    samples: column('f64', 'Number of samples'),
  },
});

export const STRETCHES = defineTable({
  name: 'stretches',
  description: 'The stretches of each recording in which a fault was mended, or is suspected',
  columns: {
    recording: column('text', 'File name, without its folder'),
    fault: column('text', 'The code of the warning that tells of it'),
    mended: column('bool', 'Whether the fault was taken out'),
    from_unix_s: column('f64', 'Its first sample'),
    to_unix_s: column('f64', 'Its last sample'),
  },
});

export const PASSES = defineTable({
  name: 'passes',
  description: 'One row for each pass of a source in each recording. A pass that spans files has one name in all',
  columns: {
    pass: column('text', passLabel.description),
    source: column('text', 'Name of the source'),
    recording: column('text', 'File name, without its folder'),
    samples: column('f64', 'Samples of this recording in the pass'),
    source_size_deg: column('f64', 'Half-power width of the equivalent Gaussian; 0 for a point'),
    source_disc_deg: optionalColumn('f64', 'Diameter of the source as a uniform disc; 0 for one that is no disc'),
    flux_jy: column('f64', 'Catalogue flux at the median frequency and the date; NaN if unknown'),
    ra_deg: optionalColumn('f64', 'Right ascension of the source, J2000; NaN for a moving body'),
    dec_deg: optionalColumn('f64', 'Its declination'),
    centroid_sigma_deg: optionalColumn('f64', 'How far its centroid may lie from there, on each axis'),
    ut1_sigma_s: optionalColumn('f64', 'How far the UT1 - UTC that was used may be off'),
    throw_deg: throwDeg,
    hint: optionalColumn('text', "If the recording's peak is far from every source, what would explain that"),
  },
});

export const MISSES = defineTable({
  name: 'misses',
  description: 'One row per recording in which no source crosses the beam',
  columns: {
    recording: column('text', 'File name, without its folder'),
    explanation: column('text', 'Where the nearest source was, and what could explain it'),
  },
});

export const TRACKS = defineTable({
  name: 'tracks',
  description: 'The samples of each pass, with the apparent position of its source',
  columns: {
    pass: passLabel,
    ...reading,
    azimuth_deg: column('f64', 'Of the source, from north through east'),
    elevation_deg: column('f64', 'Of the source, with refraction'),
    ...pointing,
  },
});

export const ANGLES = defineTable({
  name: 'angles',
  description: "The samples of each pass, with its source in the antenna's nominal frame",
  columns: {
    pass: passLabel,
    ...reading,
    cross_deg: column('f64', 'Across the scan plane, positive east'),
    scan_deg: column('f64', 'In the scan plane, positive south'),
  },
});

export const PASS_FRAMES = defineTable({
  name: 'pass_frames',
  description: "How the sky lies in the antenna's nominal frame, in the middle of each pass",
  columns: {
    pass: column('text', passLabel.description),
    pole_cross_deg: column('f64', 'Cross angle of the north celestial pole'),
    pole_scan_deg: column('f64', 'Its scan angle'),
    zenith_cross_deg: column('f64', 'Cross angle of the zenith'),
    zenith_scan_deg: column('f64', 'Its scan angle'),
    handedness: column('i8', '1 for a right-handed frame; -1 for a left-handed one, as that of an alt-az mount'),
  },
});
