// Holds one result against its truth.
const [LAW, LAW_ELSEWHERE, SCAN_WIDTH, CROSS_WIDTH] = [
  'Law, observed (°)',
  'Law, elsewhere (°)',
  'Scan width (°)',
  'Cross width (°)',
];
const [SIDELOBES, BAND_WIDTH, PER_KELVIN] = [
  'First sidelobes (dB)',
  'Scan width along the band (°)',
  'Law per kelvin (°)',
];
export const TURN = 'Turn (°)';
const BEAM_FIGURES = {
  [SCAN_WIDTH]: ['scan_width_deg'],
  [CROSS_WIDTH]: ['cross_width_deg'],
  'Cross offset (°)': ['cross_offset_deg'],
  [SIDELOBES]: ['first_sidelobe_low_db', 'first_sidelobe_high_db'],
};
export const FIGURES = [LAW, LAW_ELSEWHERE, TURN, ...Object.keys(BEAM_FIGURES), BAND_WIDTH, PER_KELVIN];
export const REQUIRED = [LAW, SCAN_WIDTH, CROSS_WIDTH, TURN, SIDELOBES];
const BUDGET_TOLERANCE = 0.05;
/** A budget must explain these wherever they have a sigma. */
const BUDGETED = [
  'orientation.turn_deg',
  ...[SCAN_WIDTH, CROSS_WIDTH, SIDELOBES].flatMap((label) => BEAM_FIGURES[label].map((name) => `beam.${name}`)),
];
/** The columns of the law's table, with those of their sigmas. */
const SIGMA_COLUMNS = { scan_deg: 'sigma_deg', scan_width_deg: 'scan_width_sigma_deg' };

function tableAt(result, column, frequencyMhz) {
  const table = result?.scan_law?.table ?? [];
  const upper = table.findIndex((row, i) => i > 0 && row.frequency_mhz >= frequencyMhz);
  if (upper < 0) return undefined;
  const [a, b] = [table[upper - 1], table[upper]];
  const part = (frequencyMhz - a.frequency_mhz) / (b.frequency_mhz - a.frequency_mhz);
  const between = (name) => (a[name] ?? NaN) * (1 - part) + (b[name] ?? NaN) * part;
  return { value: between(column), sigma: between(SIGMA_COLUMNS[column]) };
}

/** A figure that is missing, held or without a value is withheld. */
export const compare = (figure, trueValue, at) =>
  Number.isFinite(figure?.value) && !figure.held
    ? { at, error: figure.value - trueValue, sigma: figure.sigma || 0 }
    : { at, withheld: true };

/** What brings the true law to the result's reference temperature, or without one to the passes' mean. */
function lawShiftDeg({ temperature, files }, result) {
  if (!temperature) return 0;
  const meanC = files.reduce((sum, file) => sum + file.temperature_c, 0) / files.length;
  return temperature.deg_per_kelvin * ((result?.scan_law?.temperature?.reference_c ?? meanC) - temperature.reference_c);
}

function pointsOfReceiver(truth, { name: receiver, beam }, result) {
  const at = (place) => [receiver, place].filter(Boolean).join(' ');
  const alongBand = (column, observed, shift = 0) =>
    truth.scan_law
      .filter((row) => row.observed === observed)
      .map((row) =>
        compare(
          tableAt(result, column, row.frequency_mhz),
          row[column] + shift,
          at(`${row.frequency_mhz.toFixed(3)} MHz`),
        ),
      );
  const ofBeam = Object.entries(BEAM_FIGURES).map(([label, names]) => [
    label,
    names.map((name) => compare(result?.beam?.[name], beam[name], at(name))),
  ]);
  return {
    [LAW]: alongBand('scan_deg', true, lawShiftDeg(truth, result)),
    [LAW_ELSEWHERE]: alongBand('scan_deg', false, lawShiftDeg(truth, result)),
    [TURN]: [compare(result?.orientation?.turn_deg, truth.turn_deg, at('turn_deg'))],
    ...Object.fromEntries(ofBeam),
    [BAND_WIDTH]: [true, false].flatMap((observed) => alongBand('scan_width_deg', observed)),
    [PER_KELVIN]: truth.temperature
      ? [compare(result?.scan_law?.temperature?.deg_per_kelvin, truth.temperature.deg_per_kelvin, at('deg_per_kelvin'))]
      : [],
  };
}

/** For each figure, its points on every receiver: an error and a sigma, or `withheld`. With no result, all are withheld. */
export function errorsOf(truth, result) {
  const receivers =
    truth.receivers.length > 0
      ? truth.receivers.map((own) =>
          pointsOfReceiver(
            truth,
            own,
            result?.receivers?.find(({ name }) => name === own.name),
          ),
        )
      : [pointsOfReceiver(truth, truth, result)];
  return Object.fromEntries(FIGURES.map((figure) => [figure, receivers.flatMap((points) => points[figure])]));
}

/** The law's table is taken at the reference frequency, whether its path is `scan_law` or names a column. */
function sigmaAt(result, path) {
  const [, column = 'scan_deg'] = /^scan_law(?:\.table(?:\[\])?)?(?:\.(\w+))?$/.exec(path) ?? [undefined, ''];
  if (column in SIGMA_COLUMNS) return tableAt(result, column, result.beam.reference_frequency_mhz)?.sigma;
  return path.split('.').reduce((part, key) => part?.[key], result)?.sigma;
}

/** In words, each figure whose budget does not add up to its sigma. Undefined if the result has no budget. */
export function budgetFaultsOf(result) {
  const parts = [result, ...(result?.receivers ?? [])].filter((part) => part?.budget);
  if (parts.length === 0) return undefined;
  return parts.flatMap((part) => {
    const paths = new Set([
      ...part.budget.map(({ figure }) => figure),
      ...BUDGETED.filter((path) => sigmaAt(part, path) > 0),
    ]);
    return [...paths].flatMap((path) => {
      const total = Math.hypot(...part.budget.filter(({ figure }) => figure === path).map(({ sigma }) => sigma));
      const sigma = sigmaAt(part, path) ?? NaN;
      if (Math.abs(total - sigma) <= BUDGET_TOLERANCE * sigma) return [];
      const against = Number.isNaN(sigma) ? 'it has no sigma' : `its sigma is ${sigma.toPrecision(3)}`;
      return [
        `the budget of ${part.name ? `${part.name} ` : ''}${path} adds up to ${total.toPrecision(3)}, and ${against}`,
      ];
    });
  });
}
