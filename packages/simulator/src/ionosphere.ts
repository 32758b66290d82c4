// How the ionosphere moves a source. Its angles go as 1/f².
import type { Settings } from './options';
import { Random, waves } from './random';
import type { Pass } from './simulation';

/** The frequencies at which `shift_arcsec` and `wander_arcsec` are stated. */
const [SHIFT_MHZ, WANDER_MHZ] = [158, 154];
/** Quiet nights at 154 MHz, from Loi et al., arXiv:1508.00965. Disturbed ones reach about 80″. */
const QUIET_ARCSEC = [10, 20] as const;
const DISTURBED_ARCSEC = [20, 80] as const;
/** A working value. */
const DISTURBED_SHARE = 0.1;
/** Travelling disturbances mostly have periods of 8 to 20 minutes. */
const PERIODS_S = [480, 1200] as const;
/** The larger ones take up to three hours. They hold this share of the variance here. */
const SLOW = { periodsS: [1200, 10_800], share: 0.4 } as const;
const WAVES = 6;

interface Shift {
  cross: number;
  scan: number;
}

export interface Ionosphere {
  /** Rms on each axis at 154 MHz, whether set or drawn. */
  wanderArcsec: number;
  /** The shift of the whole pass. */
  steadyDeg(frequencyMhz: number): Shift;
  /** That shift and the wander together. */
  shiftDeg(frequencyMhz: number, timeUnixS: number): Shift;
}

export function ionosphereOf(settings: Settings, pass: Pass): Ionosphere {
  const random = new Random(settings.seed, 'refraction', pass.number);
  const [crossDeg, scanDeg] = [random.normal(), random.normal()].map((draw) => (draw * settings.shift_arcsec) / 3600);
  const [least, most] = random.uniform() < DISTURBED_SHARE ? DISTURBED_ARCSEC : QUIET_ARCSEC;
  const drawnArcsec = random.uniform(least, most);
  const wanderArcsec = settings.wander_arcsec === 'drawn' ? drawnArcsec : settings.wander_arcsec;
  const [crossWander, scanWander] = [0, 1].map(() => {
    const [quick, slow] = [waves(random, WAVES, ...PERIODS_S), waves(random, WAVES, ...SLOW.periodsS)];
    return (atS: number): number => Math.sqrt(1 - SLOW.share) * quick(atS) + Math.sqrt(SLOW.share) * slow(atS);
  });
  const steadyDeg = (frequencyMhz: number): Shift => {
    const scale = (SHIFT_MHZ / frequencyMhz) ** 2;
    return { cross: pass.shiftDeg.cross + scale * crossDeg, scan: pass.shiftDeg.scan + scale * scanDeg };
  };
  return {
    wanderArcsec,
    steadyDeg,
    shiftDeg(frequencyMhz, timeUnixS) {
      const steady = steadyDeg(frequencyMhz);
      if (wanderArcsec === 0) return steady;
      const [rmsDeg, sinceS] = [
        (wanderArcsec / 3600) * (WANDER_MHZ / frequencyMhz) ** 2,
        timeUnixS - pass.transit_unix_s,
      ];
      return { cross: steady.cross + rmsDeg * crossWander(sinceS), scan: steady.scan + rmsDeg * scanWander(sinceS) };
    },
  };
}
