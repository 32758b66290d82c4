// A workbook stores a date as a number of days, and only the cell's format says that it is one.

/** What a format shows of a number. A duration's hours do not wrap at 24. */
export type DateStyle = 'date' | 'date and time' | 'time' | 'duration';

const DAY_S = 86_400;
/** 1970-01-01 in days since 1899-12-30, and since 1904-01-01, which some workbooks count from. */
const UNIX_EPOCH_DAYS = { 1900: 25_569, 1904: 24_107 };
/** Excel writes 15 digits, which hold a date to about 10 µs. Rounding to this gives back the stamps that were meant. */
const TICKS_PER_S = 10_000;
/** A time of day that has run on past midnight stays far below any recording's date. */
const MAX_TIME_OF_DAY_DAYS = 366;
/** 9999-12-31. */
const LAST_DAY = 2_958_465;

export type DateSystem = keyof typeof UNIX_EPOCH_DAYS;

/** The formats that a workbook names by number alone, after ECMA-376 part 1, 18.8.30. From 27 to 36 and 50 to 58 they are East Asian. */
export function builtInStyle(id: number): DateStyle | undefined {
  if (id === 22) return 'date and time';
  if (id === 46) return 'duration';
  if ((id >= 18 && id <= 21) || [32, 33, 45, 47].includes(id)) return 'time';
  return (id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'date' : undefined;
}

export function styleOfFormat(code: string): DateStyle | undefined {
  const shown = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|general/gi, '');
  if (/\[(h+|m+|s+)]/i.test(shown)) return 'duration';
  const letters = shown.replace(/\[[^\]]*]/g, '');
  // A format such as 0.0 dB is a number's, whatever letters follow.
  if (/[0#?]/.test(letters.replace(/s[.,]0+/gi, 's'))) return undefined;
  const [hasDate, hasTime] = [/[yd]/i.test(letters), /[hs]/i.test(letters)];
  return hasTime ? (hasDate ? 'date and time' : 'time') : hasDate ? 'date' : undefined;
}

function clockText(ticks: number): string {
  const seconds = Math.floor(ticks / TICKS_PER_S);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const fraction = String((ticks % TICKS_PER_S) / TICKS_PER_S).slice(1);
  return parts.map((part) => String(part).padStart(2, '0')).join(':') + fraction;
}

/** As ISO 8601 with no zone, and with all that the cell holds, however little of it the format shows. */
export function dateText(days: number, style: DateStyle, system: DateSystem): string {
  if (!(days >= 0 && days <= LAST_DAY)) return String(days);
  const perDay = DAY_S * TICKS_PER_S;
  const ticks = Math.round(days * perDay);
  const [day, ticksOfDay] = [Math.floor(ticks / perDay), ticks % perDay];
  if (days < MAX_TIME_OF_DAY_DAYS) return clockText(style === 'duration' ? ticks : ticksOfDay);
  const date = new Date((day - UNIX_EPOCH_DAYS[system]) * DAY_S * 1000).toISOString().slice(0, 10);
  return style === 'date' && ticksOfDay === 0 ? date : `${date}T${clockText(ticksOfDay)}`;
}
