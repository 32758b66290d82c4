// The tables that say where the beam points. `scan-law` gives them first, and `joint-fit` replaces them.
import { passLabel } from './recording-tables';
import { column, defineTable, optionalColumn } from './spec';

export const bandKey = column('f64', 'Reference frequency of the band, which also names it');
const pass = column('text', passLabel.description);

export const TRANSITS = defineTable({
  name: 'transits',
  description: 'The peak of each channel in each pass, from a Gaussian fitted to that channel alone',
  columns: {
    pass,
    source: column('text', 'Name of the source'),
    band_mhz: bandKey,
    frequency_mhz: column('f64', 'Centre of the channel'),
    feed: column('i8', '1 forward, -1 reverse'),
    time_unix_s: column('f64', 'When the source was at the peak'),
    scan_deg: column('f64', 'Scan angle of the source then'),
    cross_deg: column('f64', 'Cross angle of the source then'),
    width_deg: column('f64', "Half-power width of the Gaussian: in scan angle, or along a pointed antenna's drift"),
    excess: column('f64', 'Height of the Gaussian over the background: the Y-factor less 1'),
    used: column('bool', 'False for a peak that disagrees with the rest of its pass'),
  },
});

const fitted = (what: string): ReturnType<typeof column<'f64'>> => column('f64', `${what}; NaN if there is none`);

export const BELLS = defineTable({
  name: 'bells',
  description: 'The fits to each channel of each pass that need no other pass. Powers are shares of `level`',
  columns: {
    pass,
    fingerprint: column('f64', "A sum over the pass's samples. The rows serve only for samples with the same sum"),
    frequency_mhz: column('f64', 'Centre of the channel'),
    feed: column('i8', '1 forward, -1 reverse'),
    level: column('f64', 'Median power'),
    noise: column('f64', 'White noise'),
    height: fitted('Height of the Gaussian'),
    centre_deg: fitted('Its centre along the drift'),
    width_deg: fitted('Its half-power width'),
    background: fitted('The power under it'),
    from: fitted("First of the channel's good samples that was fitted"),
    to: fitted('One past the last'),
    peak_index: fitted('The one nearest the peak'),
    clearance: fitted('The height over the least that is believed of a lone channel'),
    signal_to_noise: fitted('The height over its uncertainty'),
    samples_in_width: fitted('Samples between the half-power points'),
    envelope_centre_deg: fitted("Centre of the wide plane's pattern, under which the Gaussian was fitted again"),
    envelope_width_deg: fitted('Its width'),
    refit_height: fitted('Height in that second fit'),
    refit_centre_deg: fitted('Centre in it'),
    refit_width_deg: fitted('Width in it'),
    refit_background: fitted('Background in it'),
    refit_peak_index: fitted('Sample nearest the peak in it'),
    baseline_0: fitted('Constant of the background over the pass, beside the last Gaussian fitted'),
    baseline_1: fitted('Its coefficient of tau'),
    baseline_2: fitted('Its coefficient of tau squared'),
  },
});

export const SOLUTION = defineTable({
  name: 'solution',
  description: 'One row per band, the main one first. A frequency-scanned antenna has one band',
  columns: {
    band_mhz: bandKey,
    low_mhz: column('f64', 'Lowest frequency of the band'),
    high_mhz: column('f64', 'Highest frequency of the band'),
    method: column('text', 'three-point, least-squares or joint'),
    turn_deg: column('f64', 'Array azimuth (turn) of the antenna; NaN for a pointed one'),
    turn_sigma_deg: column('f64', 'Its standard uncertainty; NaN when it is held'),
    turn_reason: column('text', 'Why the turn is held; empty when it is measured'),
    scan_centre_deg: column('f64', "Scan angle about which a pointed antenna's beam is described; otherwise 0"),
    cross_centre_deg: column('f64', "Cross angle about which a pointed antenna's beam is described; otherwise 0"),
    rough_scan_width_deg: column(
      'f64',
      'First estimate from the transits, with the source in it; NaN if there is none',
    ),
    rough_cross_width_deg: column('f64', 'Likewise across the scan plane'),
    scan_form: column('text', 'The form of the shape table that the data can carry along the scan plane'),
    cross_form: column('text', 'Likewise across it'),
    throw_scan_deg: optionalColumn(
      'f64',
      'First estimate of where the second beam of a switched pair lies from the first',
    ),
    throw_cross_deg: optionalColumn('f64', 'Likewise across the scan plane. Both are NaN for a single beam'),
    polarity: optionalColumn('f64', "-1 if a source in a switched pair's first beam lowers the power; by default 1"),
    width_exponent: optionalColumn(
      'f64',
      'With x = ln(f / band_mhz), the width in u goes as exp(-exponent x - bend x²); by default 1',
    ),
    width_bend: optionalColumn('f64', 'By default 0'),
    width_pivot_mhz: optionalColumn(
      'f64',
      'The frequency at which that law agrees with scaling the shape by wavelength; by default band_mhz',
    ),
    source_width_scatter: optionalColumn(
      'f64',
      'The rms share by which the sources see other scan widths than that law gives',
    ),
    reference_c: optionalColumn('f64', 'The temperature at which the law holds; NaN if none was given'),
    deg_per_kelvin: optionalColumn('f64', "The change of the forward feed's scan angle; NaN if the data do not fix it"),
    deg_per_kelvin_sigma: optionalColumn('f64', 'Its standard uncertainty'),
    doubt: optionalColumn(
      'f64',
      'By what share of the width failed tests of the fit let the figures be off; by default 0',
    ),
  },
});

export const K_STR = defineTable({
  name: 'k_str',
  description: 'The polynomial k_str(f), f in MHz, highest power first. Empty for a pointed antenna',
  columns: { exponent: column('f64', 'Power of f'), coefficient: column('f64', 'Its coefficient') },
});

export const SUPPORT_POINTS = defineTable({
  name: 'support_points',
  description: 'The points that fix a three-point law. Empty for any other',
  columns: {
    frequency_mhz: column('f64', 'Frequency'),
    scan_deg: column('f64', 'Scan angle of the peak'),
    given: optionalColumn('u8', '1 for a point that was given, and not measured'),
  },
});

export const LAW = defineTable({
  name: 'law',
  description: 'The scan law over the whole band, for the forward feed. Empty for a pointed antenna',
  columns: {
    frequency_mhz: column('f64', 'Ascending'),
    scan_deg: column('f64', 'Scan angle of the peak; NaN where the law gives no beam'),
    sigma_deg: column('f64', 'Standard uncertainty; NaN unless the joint fit gave the law'),
    sigma_repeat_deg: optionalColumn('f64', 'The part of it that differs between two observations of the same sources'),
    nominal_scan_deg: column('f64', "What the antenna's description gives"),
    observed: column('bool', 'Whether transits were seen on both sides of this frequency in one pass'),
  },
});

const POWERS_OF_TAU = [0, 1, 2, 3, 4, 5, 6, 7, 8] as const;
const BACKGROUND_NAMES = POWERS_OF_TAU.map((power) => `background_${power}` as const);
export const BACKGROUND_DEGREE = POWERS_OF_TAU.length - 1;

type BackgroundColumns<T> = Record<`background_${(typeof POWERS_OF_TAU)[number]}`, T>;

function byPowerOfTau<T>(valueOf: (power: number) => T): BackgroundColumns<T> {
  const columns = {} as BackgroundColumns<T>;
  BACKGROUND_NAMES.forEach((name, power) => (columns[name] = valueOf(power)));
  return columns;
}

/** The background's columns of a levels row, from its coefficients, the constant first. */
export const backgroundColumns = (coefficients: ArrayLike<number>): BackgroundColumns<number> =>
  byPowerOfTau((power) => coefficients[power] ?? 0);

/** The background of a levels row as a function of tau, in the unit of power. */
export function backgroundOfLevel(level: BackgroundColumns<number>): (tau: number) => number {
  const coefficients = BACKGROUND_NAMES.map((name) => level[name]);
  return (tau) => {
    let background = 0;
    for (let power = BACKGROUND_DEGREE; power >= 0; power--) background = background * tau + coefficients[power];
    return background;
  };
}

export const LEVELS = defineTable({
  name: 'levels',
  description: 'Background and peak of each channel of each pass that is used. tau = (time - centre) / half span',
  columns: {
    pass,
    band_mhz: bandKey,
    frequency_mhz: column('f64', 'Centre of the channel'),
    feed: column('i8', '1 forward, -1 reverse'),
    centre_unix_s: column('f64', 'Middle of the pass'),
    half_span_s: column('f64', 'Half its length'),
    ...byPowerOfTau((power) => column('f64', `Coefficient of tau to the power ${power} in the background`)),
    peak_power: column('f64', "What the source would add at the beam's peak"),
  },
});

const agreement = (what: string): ReturnType<typeof column<'f64'>> =>
  column('f64', `${what}; joint fit only, else NaN`);

export const PASS_FITS = defineTable({
  name: 'pass_fits',
  description: 'How each pass went, one row per pass and band, those left out included',
  columns: {
    pass,
    source: column('text', 'Name of the source'),
    band_mhz: bandKey,
    used: column('bool', 'Whether the result rests on it'),
    reason: column('text', 'Why it is left out; empty when it is used'),
    start_unix_s: column('f64', 'First sample'),
    end_unix_s: column('f64', 'Last sample'),
    samples_used: column('f64', 'Samples that entered the result'),
    samples_flagged: column('f64', 'Samples with any flag'),
    peak_excess: column('f64', "What the source adds at the beam's peak, over the background: the Y-factor less 1"),
    residual_rms: agreement('Robust scatter about the model, as a fraction of the background'),
    scintillation: agreement("Standard deviation of the source's power over its mean"),
    sefd_jy: agreement('System equivalent flux density'),
    sefd_sigma_jy: agreement('Its standard uncertainty'),
    scan_offset_deg: agreement('Where this pass alone puts the beam in scan angle, less the solution'),
    scan_offset_sigma_deg: agreement('Its standard uncertainty'),
    cross_offset_deg: agreement('The same in cross angle'),
    cross_offset_sigma_deg: agreement('Its standard uncertainty'),
    width_ratio: agreement("This pass's width along the drift over the solution's"),
    width_ratio_sigma: agreement('Its standard uncertainty'),
    misfit_from_unix_s: optionalColumn(
      'f64',
      'The start of the stretch in which it failed a test of the fit; NaN if it failed none',
    ),
    misfit_to_unix_s: optionalColumn('f64', 'Its end'),
  },
});

export const BUDGET = defineTable({
  name: 'budget',
  description: "What each figure's sigma is made of. The parts add in quadrature",
  columns: {
    band_mhz: bandKey,
    figure: column(
      'text',
      'Its name, as in the figures table; or scan_deg at the reference frequency, turn_deg or deg_per_kelvin',
    ),
    cause: column('text', 'In words'),
    sigma: column('f64', 'The standard uncertainty that it gives the figure'),
    repeats: column(
      'bool',
      'Whether another observation of the same sources, with the same description, has the same error',
    ),
  },
});

export const READINGS = defineTable({
  name: 'readings',
  description:
    'The samples of the passes that `levels` cannot describe, as under a structured sky: by channel, then time',
  columns: {
    pass: passLabel,
    band_mhz: column('f64', bandKey.description),
    time_unix_s: column('f64', 'Middle of the integration'),
    frequency_mhz: column('f64', 'Centre of the channel'),
    feed: column('i8', '1 forward, -1 reverse'),
    u: column('f32', 'Direction cosine from the beam along the scan plane, scaled to the reference frequency'),
    v: column('f32', 'The same across the scan plane'),
    response: column('f32', "Power less background, 1 at the beam's peak"),
  },
});
