import { type Antenna, DAY_S, InputError, type ScheduledPass, scheduleFanPass, type SkyPath } from '@driftbeam/core';
import type { Settings } from './options';
import { pointedVisit } from './pointed-visit';
import type { TrueBeam } from './true-beam';

/** Each source's daily transits from the first day on. Channels follow the true law, as after a trial night. */
export function defaultSchedule(
  antenna: Antenna,
  beam: TrueBeam,
  paths: SkyPath[],
  settings: Settings,
): ScheduledPass[] {
  const widths = { scanWidthDeg: beam.figures.scan_width_deg, crossWidthDeg: beam.figures.cross_width_deg };
  function visit(path: SkyPath, fromUnixS: number, feed: 1 | -1): ScheduledPass[] {
    if (antenna.kind === 'pointed') return pointedVisit(antenna, beam, path, fromUnixS, settings);
    const { channels, raster_mhz: rasterMhz } = settings;
    const pass = scheduleFanPass(antenna, path, fromUnixS, {
      ...widths,
      lawDeg: beam.lawDeg,
      feed,
      channels,
      rasterMhz,
    });
    return pass ? [pass] : [];
  }
  function refuse(what: string): never {
    throw new InputError(`${what} does not come within reach of the beam`, {
      remedy: "Choose another source, date or feed, or check the antenna's site, direction and band.",
    });
  }

  const firstUnixS = Date.parse(settings.date) / 1000;
  const reversed = new Set(settings.reverse_passes);
  const next = paths
    .flatMap((path) => {
      const [pass] = [...visit(path, firstUnixS, 1), ...(reversed.size > 0 ? visit(path, firstUnixS, -1) : [])];
      if (!pass && settings.sources) refuse(`${path.source.name} on ${settings.date}`);
      return pass ? [{ path, fromUnixS: firstUnixS, transitUnixS: pass.transit_unix_s }] : [];
    })
    .sort((a, b) => a.transitUnixS - b.transitUnixS);
  if (next.length === 0) refuse('the catalogue');

  const passes: ScheduledPass[] = [];
  for (let day = 0; settings.passes ? passes.length < settings.passes : day < (settings.days ?? 1); day++) {
    for (const source of next) {
      if (passes.length >= (settings.passes ?? Infinity)) break;
      const number = passes.length + 1;
      const found = visit(source.path, source.fromUnixS, reversed.has(number) ? -1 : 1);
      if (found.length === 0) {
        refuse(`${source.path.source.name} in pass ${number}${reversed.has(number) ? ', with reverse feed,' : ''}`);
      }
      passes.push(...found);
      source.fromUnixS = found[found.length >> 1].transit_unix_s + (settings.days_between - 0.5) * DAY_S;
    }
  }
  return passes.slice(0, settings.passes);
}
