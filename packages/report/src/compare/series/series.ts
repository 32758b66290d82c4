// Three results or more: each figure's common value, and whether it has changed.
import { DataError, formatUtc } from '@driftbeam/core';
import { extent, groupBy, sum } from '@driftbeam/numerics';
import type { ComparedResult } from '../../receivers/compare';
import type { Compared } from '../compared';
import { sideOf } from '../comparison';
import { rowLabels } from '../comparison-text';
import { checkOneKind } from '../frames';
import { ONE_DATE_S } from './find-changes';
import { canBeJudged, judgeTrack } from './judge-track';
import { seriesWarnings } from './series-warnings';
import { findingOf } from './series-wording';
import { type Member, type Track, tracksOf } from './tracks';
import type { Series, SeriesFigure, SeriesResult } from './types';
import { temperatureOf } from './values';

const FALSE_ALARM_PROBABILITY = 0.01;

/** NaN if no pass has a time. */
function timeOf({ passes }: Compared): number {
  const stamps = passes.flatMap((pass) => [pass.start_utc, pass.end_utc].map((utc) => Date.parse(utc ?? '') / 1000));
  const known = stamps.filter(Number.isFinite);
  return Math.round(sum(known) / known.length);
}

type Whole = Member & { compared: ComparedResult };

/** A receiver's name counts if two results have it. A result with no such name takes part with its first receiver. */
function byReceiver(members: readonly Whole[]): Map<string | undefined, Member[]> {
  const named = members.flatMap((member) => member.compared.receivers.map((own) => ({ ...member, ...own })));
  const shared = [...groupBy(named, ({ name }) => name)].filter(([, own]) => own.length > 1);
  const rest = members.filter(({ result }) => !shared.some(([, own]) => own.some((one) => one.result === result)));
  return new Map<string | undefined, Member[]>([
    ...shared,
    ...(rest.length > 0 ? [[undefined, rest] as [undefined, Member[]]] : []),
  ]);
}

/** Half the chance of a false alarm goes to the pointing, which is what most often moves, and half to the rest. */
function shareOf({ isPointing }: Track, tracks: readonly Track[]): number {
  const peers = tracks.filter((other) => canBeJudged(other) && other.isPointing === isPointing);
  return FALSE_ALARM_PROBABILITY / 2 / Math.max(1, peers.length);
}

const resultOf = (member: Member): SeriesResult => ({
  ...sideOf(member.compared),
  time_utc: Number.isNaN(member.timeUnixS) ? null : formatUtc(member.timeUnixS),
  temperature_c: temperatureOf(member) ?? null,
  simulated: member.compared.simulated === true,
});

export function compareSeries(given: readonly ComparedResult[]): Series {
  given.forEach((result) => checkOneKind(given[0], result));
  const timed = given.map((compared) => ({ compared, timeUnixS: timeOf(compared) }));
  const [first, last] = extent(timed.map(({ timeUnixS }) => timeUnixS));
  const dated = last - first > ONE_DATE_S && timed.every(({ timeUnixS }) => Number.isFinite(timeUnixS));
  if (dated) timed.sort((a, b) => a.timeUnixS - b.timeUnixS);
  const members = timed.map((member, result) => ({ ...member, result }));
  const results = members.map(resultOf);
  const layout = dated ? 'over time' : 'side by side';

  const tracks = [...byReceiver(members)].flatMap(([receiver, own]) => {
    const found = tracksOf(own);
    // The law's labels state their frequencies.
    const labels = rowLabels(
      found.map(({ subject }) => (subject.name.startsWith('law_') ? { ...subject, frequency_mhz: null } : subject)),
    );
    return found.map((track, i) => ({ ...track, subject: { ...track.subject, label: labels[i] }, receiver }));
  });
  if (tracks.length === 0) {
    throw new DataError('no two of the results have a figure in common', {
      remedy: 'Compare results from the same frequencies and receivers.',
    });
  }
  const figures = tracks.map((track): SeriesFigure => {
    const { points, ...figure } = judgeTrack(track, dated, shareOf(track, tracks));
    const finding = findingOf({ ...figure, points }, results);
    return { ...(track.receiver !== undefined && { receiver: track.receiver }), ...figure, finding, points };
  });
  const verdicts = figures.map(({ verdict }) => verdict);
  return {
    format: 1,
    layout,
    verdict: (['changed', 'unchanged'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'cannot tell',
    false_alarm_probability: FALSE_ALARM_PROBABILITY,
    results,
    figures,
    warnings: seriesWarnings(members, figures),
  };
}
