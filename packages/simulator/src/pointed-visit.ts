// What a pointed antenna records of one source on one day.
import {
  formatUtc,
  InputError,
  type PointedGeometry,
  scheduleDrifts,
  type ScheduledPass,
  schedulePattern,
  type SkyPath,
} from '@driftbeam/core';
import type { Settings } from './options';
import { pointedChannels } from './pointed-beam';
import { discRadiusDeg } from './sun-disc';
import type { TrueBeam } from './true-beam';

function refuseOverlap(passes: ScheduledPass[]): void {
  passes.forEach(({ source, start_unix_s }, i) => {
    if (i === 0 || start_unix_s >= passes[i - 1].start_unix_s + passes[i - 1].duration_s) return;
    throw new InputError(`two passes of ${source} would overlap at ${formatUtc(start_unix_s)}`, {
      remedy: 'Spread hour_angles_h further apart, or give fewer drift_offsets_widths.',
    });
  });
}

/** Its drifts or its pattern, at each hour angle. A source that is out of reach has none, unless it was asked for. */
export function pointedVisit(
  antenna: PointedGeometry,
  { figures }: TrueBeam,
  path: SkyPath,
  fromUnixS: number,
  settings: Settings,
): ScheduledPass[] {
  const { pattern = 'drifts', hour_angles_h: hourAnglesH } = settings;
  const frequenciesMhz = pointedChannels(antenna, settings);
  const common = {
    scanWidthDeg: figures.scan_width_deg,
    crossWidthDeg: figures.cross_width_deg,
    referenceMhz: figures.reference_frequency_mhz,
    frequenciesMhz,
    marginDeg: (settings.throw_deg ?? 0) + discRadiusDeg(settings, path.source, fromUnixS, frequenciesMhz[0]),
    samplesPerWidth: settings.samples_per_width,
  };
  function passesAt(hourAngleH?: number): ScheduledPass[] | { reason: string } {
    if (pattern === 'drifts') {
      const offsetsWidths = settings.drift_offsets_widths;
      const drifts = scheduleDrifts(antenna, path, fromUnixS, { ...common, hourAngleH, offsetsWidths });
      return drifts.length > 0 || hourAngleH === undefined ? drifts : { reason: 'it is too low' };
    }
    const pass = schedulePattern(antenna, path, fromUnixS, {
      ...common,
      hourAngleH,
      pattern,
      reachWidths: settings.reach_widths,
      spacingWidths: settings.spacing_widths,
      readings: settings.grid_readings,
      oneWay: settings.one_way,
    });
    return 'reason' in pass ? pass : [pass];
  }

  const passes: ScheduledPass[] = [];
  for (const hourAngleH of hourAnglesH?.toSorted((a, b) => a - b) ?? [undefined]) {
    const found = passesAt(hourAngleH);
    if (Array.isArray(found)) passes.push(...found);
    else if (!settings.sources) return [];
    else {
      const when = hourAngleH === undefined ? '' : ` at hour angle ${hourAngleH} h`;
      throw new InputError(`${path.source.name} is out of reach${when}: ${found.reason}`, {
        remedy: 'Choose another source, hour angle or pattern.',
      });
    }
  }
  if (hourAnglesH) refuseOverlap(passes);
  return passes;
}
