// Fits whose recordings come from formulae, written here with no help from the model.
import { geometryOf, loadAntenna, nominalKStr, scanAngleDeg } from '@driftbeam/core';
import { airOf, asStepped, modelOf, observationsOf, setUpFit } from '../src';

const RAD = Math.PI / 180;
const geometry = (value) => geometryOf(loadAntenna({ value, locate: () => ({}) }, '.'));
export const radar = geometry('irkutsk-isr');
export const dish = geometry({ name: 'dish', kind: 'pointed', site: { latitude_deg: 50, longitude_deg: 7 } });
const kStr = nominalKStr(radar.scan_law);

export const sinc2 = (x) => (x === 0 ? 1 : (Math.sin(Math.PI * x) / (Math.PI * x)) ** 2);
export const gaussian = (x) => Math.exp(-4 * Math.LN2 * x * x);

export const bandOf = (given = {}) => ({
  band_mhz: 157,
  low_mhz: 149,
  high_mhz: 163,
  scan_centre_deg: 0,
  cross_centre_deg: 0,
  rough_scan_width_deg: 0.5,
  rough_cross_width_deg: 10,
  scan_form: 'spline',
  cross_form: 'log-spline',
  ...given,
});

function normalNumbers(seed) {
  let state = seed;
  const uniform = () => (state = (state * 48271) % 2147483647) / 2147483647;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** `sampleAt` takes the share of the pass, from -0.5 to 0.5, and the frequency. */
function passOf(
  antenna,
  band,
  name,
  { count, frequenciesMhz, feed = 1, source = 'a', seed = 1, weather, tuningAt },
  sampleAt,
) {
  const noise = normalNumbers(seed);
  const tuningOf = (i) => tuningAt?.((i - (i % frequenciesMhz.length)) / count - 0.5) ?? 0;
  const frequencyOf = (i) => tuningOf(i) + frequenciesMhz[i % frequenciesMhz.length];
  const samples = Array.from({ length: count }, (_, i) => sampleAt(i / (count - 1) - 0.5, frequencyOf(i)));
  const columns = {
    time_unix_s: Float64Array.from(samples, (_, i) => (8000 * i) / count),
    frequency_mhz: Float64Array.from(samples, (_, i) => frequencyOf(i)),
    power: Float64Array.from(samples, ({ power }) => power * (1 + 0.003 * noise())),
    ...(tuningAt && { tuning_mhz: Float64Array.from(samples, (_, i) => tuningOf(i)) }),
    flag: new Uint8Array(count),
    feed: new Int8Array(count).fill(feed),
    scan_deg: Float64Array.from(samples, ({ scanDeg }) => scanDeg),
    cross_deg: Float64Array.from(samples, ({ crossDeg }) => crossDeg),
  };
  const stepped = asStepped(columns, modelOf(antenna).nominalScanDeg);
  const levels = [...new Set(stepped.frequency_mhz)].map((frequency_mhz) => ({ frequency_mhz, feed, background_0: 1 }));
  const data = observationsOf(modelOf(antenna), band, name, stepped, levels, { weather: weather && airOf(weather) });
  return { data, source, sourceSizeDeg: 0, peakExcess: 4, raDeg: 300, decDeg: 41 };
}

/** A source that crosses twelve channels of a uniform line, 0.5° by 10°. `extra` adds to the background. */
export function radarPass(name, { middleMhz = 157, feed = 1, extra = () => 0, ...rest }) {
  const frequenciesMhz = Array.from({ length: 12 }, (_, c) => (rest.tuningAt ? 0 : middleMhz) + (c - 5.5) / 10);
  const lawDeg = (f) => scanAngleDeg(radar.scan_law, kStr, f);
  return passOf(radar, bandOf(), name, { frequenciesMhz, feed, ...rest }, (part, f) => {
    const [scanDeg, crossDeg] = [lawDeg(middleMhz) + 7 * part, 26 * part];
    const u = ((Math.sin(scanDeg * RAD) - Math.sin(lawDeg(f) * RAD)) * f) / 157;
    const v = (Math.sin(crossDeg * RAD) * Math.cos(scanDeg * RAD) * f) / 157;
    const beam = sinc2((0.886 * u) / (0.5 * RAD)) * gaussian(v / (10 * RAD));
    return { scanDeg: feed * scanDeg, crossDeg, power: 1 + extra(part, f) + 4 * beam };
  });
}

export const radarSetup = (passes, band = bandOf()) => setUpFit(radar, band, kStr, passes, { amplitude_scatter: 0.02 });

/** Three drifts through a Gaussian beam of 2°. */
export function dishSetup(count) {
  const widths = { rough_scan_width_deg: 2, rough_cross_width_deg: 2 };
  const band = bandOf({
    band_mhz: 1420,
    low_mhz: 1400,
    high_mhz: 1440,
    ...widths,
    scan_form: 'gaussian',
    cross_form: 'spline',
  });
  const passes = [-1, 0, 1].map((scanDeg) =>
    passOf(dish, band, `${scanDeg}`, { count, frequenciesMhz: [1400, 1440] }, (part, f) => {
      const crossDeg = -20 * part;
      return { scanDeg, crossDeg, power: 1 + 4 * gaussian((Math.hypot(scanDeg, crossDeg) * f) / 1420 / 2) };
    }),
  );
  return setUpFit(
    dish,
    band,
    [],
    passes.map((pass) => ({ ...pass, sourceSizeDeg: 0.4 })),
    { amplitude_scatter: 0.02 },
  );
}

/** A zigzag over a large disc, with a switched pair whose first beam is the negative one. */
export function pairScanSetup(count) {
  const widths = { rough_scan_width_deg: 2, rough_cross_width_deg: 2 };
  const pair = { throw_scan_deg: 0.3, throw_cross_deg: 3, polarity: -1 };
  const band = bandOf({ band_mhz: 1420, low_mhz: 1420, high_mhz: 1420, ...widths, ...pair, cross_form: 'spline' });
  const pass = passOf(dish, band, 'scan', { count, frequenciesMhz: [1420] }, (part) => ({
    scanDeg: 6 * part,
    crossDeg: 3 * Math.asin(Math.sin(9 * part)),
    power: 1,
  }));
  return setUpFit(dish, band, [], [{ ...pass, sourceSizeDeg: 1, isDisc: true }], { amplitude_scatter: 0.02 });
}
