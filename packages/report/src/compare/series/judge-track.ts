import { formatUtc } from '@driftbeam/core';
import { sum } from '@driftbeam/numerics';
import { findChanges, fitOf, others, rivalsOf, SAME_TIME_S, scatterAbout, type Term } from './find-changes';
import { Regression } from './regression';
import { wideningFor } from './significance';
import type { Reading, Track } from './tracks';
import type { Measured, SeriesFigure, SeriesPoint } from './types';
import { commonGround, leastSigmaOf, temperatureOf, type Tested } from './values';

/** Among this many results, one that stands apart and is followed by usual ones is a bad night and no change. */
const LONG_SERIES = 10;

export type JudgedFigure = Omit<SeriesFigure, 'finding'>;

export const isTested = (reading: Reading): reading is Tested => !reading.leftOut && reading.sigma !== null;

export const canBeJudged = ({ readings }: Track): boolean => readings.filter(isTested).length > 1;

/** An axis is the same after half a turn. Each is put within a quarter turn of the axes' mean. */
function onOneHalfTurn(readings: readonly Reading[]): Reading[] {
  const total = (part: (rad: number) => number): number =>
    sum(readings.map(({ value }) => part((value * Math.PI) / 90)));
  const meanDeg = ((Math.atan2(total(Math.sin), total(Math.cos)) * 90) / Math.PI + 180) % 180;
  return readings.map((one) => ({ ...one, value: one.value - 180 * Math.round((one.value - meanDeg) / 180) }));
}

const pointOf = ({ result, value, sigma, leftOut }: Reading): SeriesPoint => ({
  result,
  stated: value,
  value,
  sigma,
  expected: null,
  ...(leftOut && { left_out: leftOut }),
});

const unjudged = ({ subject, readings }: Track): JudgedFigure => ({
  ...subject,
  verdict: 'cannot tell',
  judged_by: 'sigma',
  common: null,
  scatter: null,
  steps: [],
  trend_per_day: null,
  step_or_trend: false,
  outliers: [],
  temperature: null,
  points: readings.map(pointOf),
});

/** `probability` is this figure's share of the chance of a false alarm. */
export function judgeTrack(track: Track, dated: boolean, probability: number): JudgedFigure {
  if (!canBeJudged(track)) return unjudged(track);
  const { subject } = track;
  const readings = subject.name === 'position_angle_deg' ? onOneHalfTurn(track.readings) : track.readings;
  const tested = readings.filter(isTested);
  const ground = commonGround(tested, subject.name === 'law_deg', dated);
  const terms = findChanges(ground, probability);
  const lasting = terms.filter(({ kind }) => kind !== 'outlier');
  const widening = wideningFor(scatterAbout(ground, terms));
  const widened = ({ value, sigma }: Measured): Measured => ({ value, sigma: sigma * widening });
  const sizes = new Map(terms.map((term) => [term, fitOf(ground, others(terms, term)).estimate(term.basis)]));
  const sizeOf = (term: Term): Measured => widened(sizes.get(term) as Measured);
  const ofKind = (kind: Term['kind']): Term[] => terms.filter((term) => term.kind === kind);

  // The scatter widens what differs between results, and not the errors that they share.
  const scattered = ground.data.map(widened);
  const bases = terms.map(({ basis }) => basis);
  const mean = new Regression(scattered, ground.nuisances, bases).estimate(tested.map(() => 1));
  const common = { ...mean, sigma: Math.max(mean.sigma, leastSigmaOf(tested)) };
  const temperature = ground.temperature && {
    reference_c: ground.temperature.referenceC,
    deg_per_kelvin: widened(fitOf(ground, terms, ground.temperature.nuisance).estimate(ground.temperature.nuisance)),
  };
  const thermalDeg = (reading: Reading): number =>
    temperature
      ? temperature.deg_per_kelvin.value * ((temperatureOf(reading) ?? NaN) - temperature.reference_c) || 0
      : 0;

  const rivals = (term: Term, kind: Term['kind']): Term[] =>
    rivalsOf(ground, terms, term, widening).filter((rival) => rival.kind === kind);
  const utcAt = (i: number): string => formatUtc(tested[i].timeUnixS);
  const steps = ofKind('step').map((term) => {
    const places = rivals(term, 'step').map(({ at }) => at);
    return {
      ...sizeOf(term),
      first_result: tested[term.at].result,
      after_utc: utcAt(term.at - 1),
      before_utc: utcAt(term.at),
      earliest_utc: utcAt(places[0] - 1),
      latest_utc: utcAt(places[places.length - 1]),
    };
  });
  const outliers = ofKind('outlier').map((term) => {
    const { result, timeUnixS } = tested[term.at];
    const isFollowed = tested[tested.length - 1].timeUnixS - timeUnixS > SAME_TIME_S;
    return { ...sizeOf(term), result, passed: dated && tested.length >= LONG_SERIES && isFollowed };
  });
  const points = readings.map((reading, k): SeriesPoint => {
    const point = { ...pointOf(reading), stated: track.readings[k].value, value: reading.value - thermalDeg(reading) };
    if (!isTested(reading)) return point;
    const i = tested.indexOf(reading);
    const expected = common.value + sum(lasting.map((term) => sizeOf(term).value * term.basis[i]));
    return {
      ...point,
      expected,
      sigma: ground.areRepeats ? ground.data[i].sigma : Math.max(reading.sigma, ground.data[i].sigma),
    };
  });
  return {
    ...subject,
    verdict: lasting.length > 0 || outliers.some(({ passed }) => !passed) ? 'changed' : 'unchanged',
    judged_by: ground.areRepeats ? 'sigma_repeat' : 'sigma',
    common,
    scatter: scatterAbout(ground, lasting),
    steps,
    trend_per_day: ofKind('trend').map(sizeOf)[0] ?? null,
    step_or_trend: lasting.some((term) => rivals(term, term.kind === 'step' ? 'trend' : 'step').length > 0),
    outliers,
    temperature: temperature ?? null,
    points,
  };
}
