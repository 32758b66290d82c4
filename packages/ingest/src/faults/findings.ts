import type { Row, StageContext, STRETCHES } from '@driftbeam/core';

/** More stretches of one kind than a figure could tell apart are listed as one. */
const MOST_STRETCHES = 200;

/** Its first and last moment. */
export type Span = readonly [fromUnixS: number, toUnixS: number];

/** What was found wrong with one recording. Each finding is a warning, and rows of the stretches table. */
export class Findings {
  constructor(
    private readonly recording: string,
    private readonly warn: StageContext['warn'],
    readonly stretches: Row<typeof STRETCHES>[] = [],
  ) {}

  mended(fault: string, message: string, spans: readonly Span[]): void {
    this.add(fault, true, message, spans);
  }

  suspect(fault: string, message: string, spans: readonly Span[]): void {
    this.add(fault, false, message, spans);
  }

  private add(fault: string, mended: boolean, message: string, spans: readonly Span[]): void {
    this.warn(fault, message);
    for (const [from_unix_s, to_unix_s] of spans.length > MOST_STRETCHES ? [whole(spans)] : joined(spans))
      this.stretches.push({ recording: this.recording, fault, mended, from_unix_s, to_unix_s });
  }
}

const whole = (spans: readonly Span[]): Span =>
  spans.reduce(([from, to], span) => [Math.min(from, span[0]), Math.max(to, span[1])]);

/** In order of time, with those that overlap made one. */
export function joined(spans: readonly Span[]): Span[] {
  const kept: Span[] = [];
  for (const span of spans.toSorted((a, b) => a[0] - b[0])) {
    if (span[0] <= (kept.at(-1)?.[1] ?? -Infinity)) kept.push(whole([span, ...kept.splice(-1)]));
    else kept.push(span);
  }
  return kept;
}

export const spanOfAll = (timeUnixS: Float64Array): Span => [timeUnixS[0], timeUnixS[timeUnixS.length - 1]];

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;
