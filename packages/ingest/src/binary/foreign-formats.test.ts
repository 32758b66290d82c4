import { mkdtempSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipFile } from '../../test/workbooks';
import { binaryReaderFor, checkRecordingSize } from '.';

const header = (cards: object) =>
  [...Object.entries(cards).map(([key, value]) => `${key.padEnd(8)}= ${value}`), 'END']
    .map((card) => card.padEnd(80))
    .join('')
    .padEnd(2880);
const unit = (cards: object) => header({ ...cards, BITPIX: 8, NAXIS: 2, NAXIS1: 8, NAXIS2: 2 }).padEnd(5760, '\0');
const EMPTY = header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0 });
const table = (cards: object) => unit({ XTENSION: "'BINTABLE'", TFIELDS: 1, TFORM1: "'D'", TTYPE1: "'T'", ...cards });
const SKY = unit({ SIMPLE: 'T', CTYPE1: "'GLON-CAR'" });

async function read(content: string | Buffer) {
  const bytes = typeof content === 'string' ? Buffer.from(content, 'latin1') : content;
  return binaryReaderFor(bytes, 'file')?.({ path: 'file', options: {}, bytes: async () => bytes });
}

test.each([
  ['a FITS image,', unit({ SIMPLE: 'T' })],
  ['a FITS image of the sky', SKY],
  ['a FITS image of the sky', SKY + table({ EXTNAME: "'AIPS CC'" })],
  ['a FITS image of a dynamic spectrum', unit({ SIMPLE: 'T', CTYPE1: "'Time [UT]'" })],
  ['a FITS image,', EMPTY + table({ ZIMAGE: 'T' })],
  ['a HEALPix map', EMPTY + table({ PIXTYPE: "'HEALPIX'" })],
  ['a FITS ASCII table', EMPTY + unit({ XTENSION: "'TABLE'" })],
  ['a FITS file of pulsar data', header({ SIMPLE: 'T', BITPIX: 8, NAXIS: 0, FITSTYPE: "'PSRFITS'" }) + table({})],
  ['a SIGPROC filterbank', '\x0c\0\0\0HEADER_START'],
  ['an Excel workbook (xls', '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1'],
  ['an OpenDocument workbook', 'PK\x03\x04mimetypeapplication/vnd.oasis.opendocument.spreadsheet'],
  ['a binary Excel workbook', zipFile({ 'xl/workbook.bin': '' })],
  ['an Office document', zipFile({ '[Content_Types].xml': '', 'word/document.xml': '' })],
  ['a zip archive', zipFile({ 'night.csv': 'time,power' })],
  ['a MATLAB file', `${'MATLAB 7.3 MAT-file'.padEnd(512)}\x89HDF\r\n\x1a\n`],
  ['a VOTable', '<?xml version="1.0"?>\n<VOTABLE>'],
  ['a web page', '\n<!DOCTYPE html>'],
  ['JSON', '[{"time": 1}]'],
  ['JSON', '{"time": 1}\n{"time": 2}'],
])('%s is named as such', async (name, content) => {
  await expect(read(content)).rejects.toThrow(`this is ${name}`);
});

test.each(['{"site": "roof"}\ntime,power\n1,2', '[logger]\ntime,power', '<time>,<power>\n1,2'])(
  'a table that starts with %j is left to be read as text',
  async (text) => expect(await read(text)).toBeUndefined(),
);

test('a file over 1 GiB is refused by its size and first bytes, unless its format is read piece by piece', () => {
  const folder = mkdtempSync(join(tmpdir(), 'driftbeam-'));
  const check = (head: string) => () => {
    writeFileSync(join(folder, 'large'), head, 'latin1');
    truncateSync(join(folder, 'large'), 2 ** 30 + 1);
    checkRecordingSize(join(folder, 'large'));
  };
  try {
    for (const head of [EMPTY, 'PAR1', 'CDF\x01']) expect(check(head)).toThrow('at most 1 GiB');
    for (const head of ['time,power\n', 'ORDA\x03']) expect(check(head)).not.toThrow();
  } finally {
    rmSync(folder, { recursive: true });
  }
});
