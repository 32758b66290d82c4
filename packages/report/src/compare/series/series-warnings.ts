import { groupBy } from '@driftbeam/numerics';
import type { Warning } from '../../calibration/types';
import { recordingHashes } from '../compared';
import type { Member } from './tracks';
import type { SeriesFigure } from './types';
import { temperatureOf } from './values';

const MOST_NAMED = 3;

function some(names: readonly string[]): string {
  const distinct = [...new Set(names)];
  const more = distinct.length - MOST_NAMED;
  return distinct.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

export function seriesWarnings(members: readonly Member[], figures: readonly SeriesFigure[]): Warning[] {
  const pathsOf = (those: readonly Member[]): string => some(those.map(({ compared }) => compared.path));
  const where = (holds: (member: Member) => boolean): string => pathsOf(members.filter(holds));
  const antennas = members.map(({ compared }) => `"${compared.antenna.name}"`);
  const uses = members.flatMap((member) =>
    [...new Set(recordingHashes(member.compared))].map((hash) => ({ hash, member })),
  );
  const sharing = [...groupBy(uses, ({ hash }) => hash).values()].filter((users) => users.length > 1).flat();
  const points = figures.flatMap((figure) => figure.points.map((point) => ({ ...point, figure })));
  const leftOut = groupBy(points, (point) => point.left_out);
  const judged = new Set(points.filter(({ expected }) => expected !== null).map(({ result }) => result));
  const laws = figures.filter(({ name }) => name === 'law_deg');
  const unsteady = laws.some(
    (law) => !law.temperature && (law.verdict === 'changed' || law.scatter?.verdict === 'larger'),
  );
  const undated = where(({ timeUnixS }) => Number.isNaN(timeUnixS));
  const unjudged = where(({ result }) => !judged.has(result));
  const unmeasured = laws.some((law) => law.temperature) && where((member) => temperatureOf(member) === undefined);
  const threePoint = where(({ compared }) => compared.method === 'three-point');
  const lawless =
    members[0].compared.antenna.kind === 'frequency-scanned' &&
    where(({ result }) => !laws.some((law) => law.points.some((point) => point.result === result)));
  const messages = {
    'different-antennas': new Set(antennas).size > 1 && `These are results for different antennas: ${some(antennas)}.`,
    'shared-recordings':
      sharing.length > 0 &&
      `Recordings are used more than once, in ${pathsOf(sharing.map(({ member }) => member))}. Their errors are not independent, ` +
        'so their agreement confirms less than it seems to.',
    'no-sigmas':
      threePoint && `The three-point method of ${threePoint} gives no error bars. Calibrate with --method joint.`,
    'no-dates': undated && `No pass of ${undated} has a time, so the results are put side by side.`,
    'no-shared-channels':
      lawless &&
      `The law of ${lawless} is not compared, as the others observed other channels. Record the same source in all.`,
    'not-judged': unjudged && `No figure of ${unjudged} could be set against those of the others.`,
    'some-temperatures': unmeasured && `There is no temperature in ${unmeasured}, so the law counts for less there.`,
    'no-temperature':
      unsteady &&
      'The results carry no temperatures, and the air can move a scanned beam. Calibrate with --weather to allow for it.',
  };
  const obstacles = [...leftOut].flatMap(([reason, own]) => {
    if (reason === undefined || reason === 'no error bar') return [];
    const [labels, paths] = [
      some(own.map(({ figure }) => figure.label)),
      pathsOf(own.map(({ result }) => members[result])),
    ];
    return [{ code: 'left-out', message: `Left out of the test, as it is ${reason}: ${labels} of ${paths}.` }];
  });
  return [...Object.entries(messages).flatMap(([code, message]) => (message ? [{ code, message }] : [])), ...obstacles];
}
