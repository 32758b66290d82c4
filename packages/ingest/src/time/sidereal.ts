import { e_tilt, MakeTime, SiderealTime } from 'astronomy-engine';
import type { SiderealScale } from './scales';
import { DAY_S } from './zone';

/** Sidereal seconds in one of UT1: IERS Conventions 2010, chapter 5. */
const SIDEREAL_RATE = 1.002737909350795;
/** A row this soon after the last belongs with it, whichever midnight the logger's date turns at. */
const SAME_RUN_S = 600;

const wrapped = (seconds: number): number => seconds - DAY_S * Math.floor(seconds / DAY_S);

/** Finds the instants at which a sidereal clock showed its readings. UT1 is taken for UTC. */
export class SiderealClock {
  private last = { unixS: NaN, readingS: NaN, midnightUnixS: NaN };

  constructor(
    private readonly scale: SiderealScale,
    private readonly longitudeDeg: number,
  ) {}

  /** `midnightUnixS` begins the civil day of this row if it is `dated`, and else that of the first row. */
  toUnixS(readingS: number, midnightUnixS: number, dated: boolean): number {
    const { last } = this;
    const stepS = (wrapped(readingS - last.readingS + DAY_S / 4) - DAY_S / 4) / SIDEREAL_RATE;
    const sameRun = stepS >= 0 && stepS < SAME_RUN_S && Math.abs(midnightUnixS - last.midnightUnixS) < 1.5 * DAY_S;
    const unixS =
      sameRun || (!dated && !Number.isNaN(stepS))
        ? last.unixS + stepS
        : midnightUnixS + wrapped(readingS - this.readingAt(midnightUnixS)) / SIDEREAL_RATE;
    this.last = { unixS, readingS, midnightUnixS };
    return unixS;
  }

  private readingAt(unixS: number): number {
    const time = MakeTime(new Date(unixS * 1000));
    const equinoxesS = this.scale.endsWith('MST') ? e_tilt(time).ee : 0;
    return 3600 * SiderealTime(time) - equinoxesS + (this.longitudeDeg * DAY_S) / 360;
  }
}
