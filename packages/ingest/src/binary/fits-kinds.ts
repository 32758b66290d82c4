// FITS files that hold something other than a recording's table, for which advice about columns would mislead.
import { InputError } from '@driftbeam/core';
import { type Cards, dataBytes, padded, readHeader } from './fits-tables';

const AS_SKY_MAP = 'If it is a survey of the sky, give it with --sky-map.';
const REDUCE = 'Reduce it to a table of time, frequency and power, and give that.';
/** Enough to tell a file's kind by. */
const MOST_UNITS = 100;

const axisTypes = (cards: Cards): string => [1, 2, 3, 4].map((axis) => cards.get(`CTYPE${axis}`) ?? '').join(' ');
const isImage = (cards: Cards): boolean =>
  cards.get('ZIMAGE') === 'T' || ((cards.get('XTENSION') ?? 'IMAGE') === 'IMAGE' && dataBytes(cards) > 0);
const isRecordingTable = (cards: Cards): boolean => cards.get('XTENSION') === 'BINTABLE' && !isImage(cards);
const isSkyImage = (cards: Cards): boolean => isImage(cards) && /\b(RA|GLON|ELON)\b/.test(axisTypes(cards));
const hasTime = (cards: Cards): boolean =>
  [...cards].some(([key, value]) => key.startsWith('TTYPE') && /time|date|jd|ut/i.test(value));
const isHealpix = (cards: Cards): boolean => cards.has('NSIDE') || /^healpix$/i.test(cards.get('PIXTYPE') ?? '');
/** e-CALLISTO's dynamic spectra are images, with the axes in a table of one row. */
const isAxesTable = (cards: Cards): boolean => cards.get('NAXIS2') === '1';

type Kind = [matches: (cards: Cards) => boolean, name: string, remedy: string];

/** These are so whatever tables stand beside them. */
const WHOLE_KINDS: Kind[] = [
  [(cards) => cards.get('GROUPS') === 'T', 'a FITS file of visibilities (UVFITS)', REDUCE],
  [(cards) => cards.get('EXTNAME') === 'UV_DATA', 'a FITS file of visibilities (FITS-IDI)', REDUCE],
  [(cards) => cards.get('FITSTYPE') === 'PSRFITS', 'a FITS file of pulsar data (PSRFITS)', REDUCE],
  [(cards) => isRecordingTable(cards) && isHealpix(cards) && !hasTime(cards), 'a HEALPix map', AS_SKY_MAP],
];

const TABLELESS_KINDS: Kind[] = [
  [isSkyImage, 'a FITS image of the sky', AS_SKY_MAP],
  [(cards) => isImage(cards) && /time|utc/i.test(axisTypes(cards)), 'a FITS image of a dynamic spectrum', REDUCE],
  [isImage, 'a FITS image', `${AS_SKY_MAP} A recording in FITS is a binary table with a row for each sample.`],
  [(cards) => cards.get('XTENSION') === 'TABLE', 'a FITS ASCII table', 'Write it as a binary table, or as CSV.'],
];

function headersOf(bytes: Buffer): Cards[] {
  const headers: Cards[] = [];
  for (let start = 0; start < bytes.length && bytes[start] !== 0 && headers.length < MOST_UNITS;) {
    const { cards, dataStart } = readHeader(bytes, start);
    headers.push(cards);
    start = dataStart + padded(Math.max(dataBytes(cards), 0));
  }
  return headers;
}

/** Throws an InputError that names the kind, or a plain Error for a damaged header. */
export function refuseOtherFits(bytes: Buffer, file: string): void {
  const headers = headersOf(bytes);
  if (headers.length === MOST_UNITS) return;
  const tables = headers.filter(isRecordingTable);
  // A map often has tables beside it, such as a list of its beams or sources, which have no time.
  const mayRecord = (cards: Cards): boolean => !isAxesTable(cards) && (!headers.some(isSkyImage) || hasTime(cards));
  const kinds = !tables.some(mayRecord) ? [...WHOLE_KINDS, ...TABLELESS_KINDS] : WHOLE_KINDS;
  const [, name, remedy] = kinds.find(([matches]) => headers.some(matches)) ?? [];
  if (name) throw new InputError(`this is ${name}, which driftbeam does not read as a recording`, { file, remedy });
}
