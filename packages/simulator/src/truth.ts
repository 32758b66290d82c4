// What a calibration of the simulated recordings should find.
import { antennaToLocal, cosDeg, formatUtc, localToAzel, sinDeg, stretchAround } from '@driftbeam/core';
import { failedChannels } from './disturbances';
import { ionosphereOf } from './ionosphere';
import { Random } from './random';
import type { Pass, Simulation } from './simulation';
import { centroidErrorDeg } from './true-positions';

const OBSERVED_POINTS = 7;
const BAND_PARTS = 9;
/** A channel counts as observed if the source meets its fan within this many cross widths: above a tenth of the peak. */
const OBSERVED_CROSS_WIDTHS = 0.85;
const DIRECTIONS_PER_SOURCE = 150;
const DIRECTION_SCAN_WIDTHS = 2.5;
const DIRECTION_CROSS_WIDTHS = 0.7;

/** The frequencies observed in the first pass of each source from each feed end. */
function observations({ antenna, beam, passes, weather }: Simulation): { pass: Pass; frequenciesMhz: number[] }[] {
  const firsts = new Map(passes.toReversed().map((pass) => [`${pass.feed} ${pass.source}`, pass]));
  return passes
    .filter((pass) => firsts.get(`${pass.feed} ${pass.source}`) === pass)
    .flatMap((pass) => {
      if (antenna.kind === 'pointed') return [{ pass, frequenciesMhz: pass.frequencies_mhz }];
      const limitDeg = OBSERVED_CROSS_WIDTHS * beam.figures.cross_width_deg;
      const { lowScanDeg, highScanDeg } = stretchAround(pass.path, beam.axes(pass), pass.transit_unix_s, limitDeg);
      const crossed = pass.coveredMhz.filter((frequencyMhz) => {
        const scanDeg = pass.feed * (beam.lawDeg(frequencyMhz) + (weather?.lawShiftDeg(pass.transit_unix_s) ?? 0));
        return scanDeg >= lowScanDeg && scanDeg <= highScanDeg;
      });
      if (crossed.length === 0) return [];
      const [low, high] = [Math.min(...crossed), Math.max(...crossed)];
      const spread = Array.from(
        { length: OBSERVED_POINTS },
        (_, i) => low + ((high - low) * i) / (OBSERVED_POINTS - 1),
      );
      return [{ pass, frequenciesMhz: [...new Set(spread)] }];
    });
}

/** Frequencies spread over the band, apart from those among any pass's channels. */
function unobserved({ antenna, passes }: Simulation): number[] {
  if (antenna.kind === 'pointed') return [];
  const { low_mhz, high_mhz } = antenna.band;
  return Array.from(
    { length: BAND_PARTS - 1 },
    (_, i) => low_mhz + ((high_mhz - low_mhz) * (i + 1)) / BAND_PARTS,
  ).filter((f) => !passes.some(({ coveredMhz }) => f >= Math.min(...coveredMhz) && f <= Math.max(...coveredMhz)));
}

/** The content of truth.json. `faults` are those injected into each pass. */
export function truthOf(simulation: Simulation, faults: object[][] = []): object {
  const { antenna, beam, receivers, observatory, weather, sky, passes, settings } = simulation;
  const lawRows = (frequenciesMhz: number[], observed: boolean): object[] =>
    frequenciesMhz
      .map((frequency_mhz) => ({
        frequency_mhz,
        scan_deg: beam.lawDeg(frequency_mhz),
        scan_width_deg: beam.scanWidthDeg(frequency_mhz),
        observed,
      }))
      .filter(({ scan_deg }) => !Number.isNaN(scan_deg));
  const observedMhz = new Set(observations(simulation).flatMap(({ frequenciesMhz }) => frequenciesMhz));
  return {
    simulated: true,
    antenna: antenna.name,
    ...beam.orientation,
    beam: beam.figures,
    aperture: beam.aperture,
    scan_law: [...lawRows([...observedMhz], true), ...lawRows(unobserved(simulation), false)],
    receivers: receivers.flatMap(({ name, beam: own }) =>
      name ? [{ name, beam: own.figures, aperture: own.aperture }] : [],
    ),
    temperature: weather
      ? { reference_c: settings.law_reference_c, deg_per_kelvin: settings.law_deg_per_kelvin }
      : null,
    refractivity: observatory.refractivity,
    ut1_minus_utc_s: observatory.ut1MinusUtcS,
    sources: [...new Map(passes.toReversed().map((pass) => [pass.source, pass])).values()].map((pass) => {
      const { east, north } = centroidErrorDeg(simulation, pass);
      return { name: pass.source, centroid_east_deg: east, centroid_north_deg: north };
    }),
    sky: sky ? { unit_k: sky.unitK, maps: sky.surveys } : null,
    files: passes.map((pass, i) => {
      const ionosphere = ionosphereOf(settings, pass);
      const shiftDeg = ionosphere.steadyDeg(pass.frequencies_mhz[pass.frequencies_mhz.length >> 1]);
      const { dead, saturated } = failedChannels(settings, pass);
      return {
        file: pass.file,
        source: pass.source,
        transit_utc: formatUtc(pass.transit_unix_s),
        pattern: pass.pattern,
        feed: pass.feed === 1 ? 'forward' : 'reverse',
        cross_shift_deg: shiftDeg.cross,
        scan_shift_deg: shiftDeg.scan,
        wander_arcsec: ionosphere.wanderArcsec,
        temperature_c: weather?.temperatureC(pass.transit_unix_s) ?? null,
        clock_error_s: pass.clockErrorS,
        dead_mhz: dead.map((channel) => pass.frequencies_mhz[channel]),
        saturated_mhz: saturated.map((channel) => pass.frequencies_mhz[channel]),
        ...(faults[i]?.length > 0 && { faults: faults[i] }),
      };
    }),
    options: settings,
  };
}

/** The content of directions.csv: a point source's power around the beam, for the forward feed. */
export function directionsCsv(simulation: Simulation): string {
  const { beam, settings } = simulation;
  const { scan_width_deg, cross_width_deg, reference_frequency_mhz } = beam.figures;
  const random = new Random(settings.antenna_seed, 'directions');
  const steered = simulation.passes.some(({ pointing }) => pointing);
  const rows = observations(simulation).flatMap(({ pass, frequenciesMhz }) =>
    Array.from({ length: DIRECTIONS_PER_SOURCE }, () => {
      const frequencyMhz = frequenciesMhz[random.index(frequenciesMhz.length)];
      const spread = (widthDeg: number): number =>
        (random.uniform(-1, 1) * widthDeg * reference_frequency_mhz) / frequencyMhz;
      const crossDeg = spread(DIRECTION_CROSS_WIDTHS * cross_width_deg);
      const scanDeg = beam.lawDeg(frequencyMhz) + spread(DIRECTION_SCAN_WIDTHS * scan_width_deg);
      const power = beam.responses([frequencyMhz], 0)[0](sinDeg(crossDeg) * cosDeg(scanDeg), sinDeg(scanDeg));
      const axes = beam.axes(pass);
      const { azimuth_deg, elevation_deg } = localToAzel(antennaToLocal(crossDeg, scanDeg, axes));
      const boresight = localToAzel(axes[2]);
      const pointing = steered ? [boresight.azimuth_deg, boresight.elevation_deg] : [];
      return [azimuth_deg, elevation_deg, frequencyMhz, power, ...pointing].map((value) => value.toFixed(7)).join(',');
    }),
  );
  const header = `azimuth_deg,elevation_deg,frequency_mhz,true_power${steered ? ',pointing_azimuth_deg,pointing_elevation_deg' : ''}`;
  return `${[header, ...rows].join('\n')}\n`;
}
