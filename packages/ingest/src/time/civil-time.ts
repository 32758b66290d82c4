import { InputError } from '@driftbeam/core';
import { setting } from '../options';
import { quote, type ReaderInput } from '../reader';
import type { ClockFacts } from './clock-facts';
import { DAY_S, formatOffset, type Zone, zoneOf } from './zone';
import { placeOfLetters } from './zone-letters';

/** The zone of the stamps that name none: the one that was given, or else the one that the file states. */
export class CivilTime {
  /** The first time that needed a zone, or NaN. */
  private firstWallS = NaN;
  private readonly given?: Zone;
  private stated?: Zone;

  constructor(
    private readonly input: ReaderInput,
    private readonly facts: ClockFacts,
  ) {
    const { time_zone } = input.options;
    const yields = input.zoneIsDefault && facts.zone !== undefined;
    if (time_zone !== undefined && !yields) this.given = zoneOf(time_zone);
  }

  get used(): boolean {
    return !Number.isNaN(this.firstWallS);
  }

  /** Undefined if nothing names one. */
  zone(): Zone | undefined {
    const { zone } = this.facts;
    return this.given ?? (zone === undefined ? undefined : (this.stated ??= zoneOf(zone, this.input.path)));
  }

  toUnixS(wallS: number, line?: number): number {
    if (!this.used) this.firstWallS = wallS;
    const zone = this.zone();
    if (!zone) return wallS;
    const offsets = zone.offsetsS(wallS);
    if (offsets.length === 1) return wallS - offsets[0];
    const offset = formatOffset(zone.offsetsS(wallS - DAY_S)[0] ?? 0);
    throw new InputError(
      `the clocks of ${zone.name} ${offsets.length ? 'repeat' : 'skip'} ${new Date(wallS * 1000).toISOString().slice(0, 19)}`,
      {
        file: this.input.path,
        line,
        remedy: `Give the offset that the recorder kept, as in ${setting('time_zone', offset)}. If it changed, split the file there.`,
      },
    );
  }

  /** The zone in words, with a warning where it is in doubt. `mixed` is whether other stamps named their own. */
  explain(mixed: boolean): string {
    const { input, facts } = this;
    const zone = this.zone();
    if (!zone) {
      const remedy = `Name their zone, as in ${setting('time_zone', '+08:00')}`;
      if (mixed || facts.local)
        input.warn('time-zone-assumed', `stamps that may be local time are taken as UTC. ${remedy}`);
      return 'UTC assumed, as the stamps name no zone';
    }
    const written = facts.zone ?? '';
    const place = placeOfLetters(written);
    if (this.given && this.differs(written, zone) && (!place || this.differs(place, zone))) {
      input.warn(
        'time-zone-overruled',
        `the file names the time zone ${quote(written)}, but ${zone.name} is used, as given.`,
      );
    } else if (!this.given && place && this.differs(place, zone)) {
      const remedy = `If the clock followed summer time, add ${setting('time_zone', place)}`;
      input.warn(
        'time-zone-assumed',
        `the time zone ${written} is taken as ${zone.name}, though the date is in summer. ${remedy}`,
      );
    }
    return `${zone.name}, as ${this.given ? 'given' : 'the header says'}`;
  }

  private differs(written: string, zone: Zone): boolean {
    try {
      return zoneOf(written).offsetsS(this.firstWallS)[0] !== zone.offsetsS(this.firstWallS)[0];
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}
