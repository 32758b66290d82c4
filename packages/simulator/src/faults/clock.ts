import { change, type FaultKind, logUniform } from './fault';

const [MINUTE_MS, HOUR_MS, DAY_MS] = [60_000, 3_600_000, 86_400_000];

/** The clock is wrong at first, and is then set right. An hour is a change to or from summer time. */
const clockStep = (aheadSign: 1 | -1): FaultKind => ({
  acts: 'logger',
  place: 'anywhere',
  size: { unit: 's', draw: (random, { intervalS }) => logUniform(random, 2 * intervalS, 3600) },
  inject: ({ samples }, { first, size }) =>
    change(samples.time_unix_s, (timeUnixS, i) => (i < first ? timeUnixS + aheadSign * size : timeUnixS)),
});

/**
 * Stamps that fall back by `lostMs` when the local clock strikes `hour`. They are written in the zone, to the minute, in
 * which that happens at the fault's place.
 */
const fallsBack = (hour: number, lostMs: number): FaultKind => ({
  acts: 'calendar',
  place: 'anywhere',
  inject({ samples, style }, { first, note }) {
    const times = samples.time_unix_s;
    const lastMinute = Math.floor(times[times.length - 1] / 60);
    const strikesMs = MINUTE_MS * Math.min(Math.ceil(times[first] / 60), lastMinute);
    const aheadMs = hour * HOUR_MS - strikesMs;
    const zoneMs = aheadMs - DAY_MS * Math.round(aheadMs / DAY_MS);
    change(times, (timeUnixS) => timeUnixS - (Math.round(1000 * timeUnixS) >= strikesMs ? lostMs / 1000 : 0));
    style.zoneMinutes = zoneMs / MINUTE_MS;
    note({ zone_minutes: style.zoneMinutes });
  },
});

export const CLOCK_FAULTS = {
  'clock-set-back': clockStep(1),
  'clock-set-forward': clockStep(-1),
  'date-not-advanced': fallsBack(0, DAY_MS),
  'twelve-hour-clock': fallsBack(13, DAY_MS / 2),
};
