import { InputError } from '@driftbeam/core';

const SAVE = 'Save the sheet as xlsx or CSV, and give that file.';
const UNPACK = 'Unpack it, and give the recording inside. Of compressed files, only gzip is read.';
const EXPORT = 'Export time, frequency and power as CSV or Parquet, and give that file.';
const REDUCE = 'Reduce it to power against time and frequency, and give that as CSV or Parquet.';

/** What the first bytes look like as Latin-1 text. The first match counts. */
const FORMATS: [signature: (head: string) => boolean, name: string, remedy: string][] = [
  [(head) => isZip(head) && head.includes('opendocument.spreadsheet'), 'an OpenDocument workbook (ods)', SAVE],
  [(head) => isZip(head) && head.includes('.npy'), 'a NumPy archive (npz)', EXPORT],
  [isZip, 'a zip archive', UNPACK],
  [starts('\xd0\xcf\x11\xe0'), 'an Excel workbook (xls, or one with a password) or another Office file', SAVE],
  [(head) => /^MATLAB \d\.\d MAT-file/.test(head), 'a MATLAB file (MAT)', EXPORT],
  [starts('\x0e\x03\x13\x01'), 'an HDF4 file', EXPORT],
  [starts('\xcd\xf3\0\x01', '\xcd\xf2\x60\x02'), "a file in NASA's Common Data Format (CDF)", EXPORT],
  [(head) => head.startsWith('HEADER_START', 4), 'a SIGPROC filterbank or time series', REDUCE],
  [(head) => /^HDR_(SIZE|VERSION)\s/m.test(head) && /^NBIT\s/m.test(head), 'a PSRDADA file of voltages', REDUCE],
  [
    (head) => /^[A-Z_\d ]{8}= [ -~]{70}[A-Z_\d ]{8}= /.test(head) && /BLOCSIZE=|OBSNCHAN=/.test(head),
    'a GUPPI file of voltages',
    REDUCE,
  ],
  [starts('\xed\xde\xad\xab'), 'a Mark 5B file of voltages', REDUCE],
  [starts('GRIB\0', 'GRIB\xff'), 'a GRIB file of weather fields', EXPORT],
  [starts('#ASDF '), 'an ASDF file', EXPORT],
  [starts('SR\0\x04', 'SR\0\x06'), 'an IDL save file', EXPORT],
  [starts('RDX2\n', 'RDX3\n', 'X\n\0\0\0'), 'an R data file', EXPORT],
  [(head) => head.startsWith('DUCK', 8) && head.includes('\0'), 'a DuckDB database', EXPORT],
  [starts('Obj\x01'), 'an Avro file', EXPORT],
  [starts('\x93NUMPY'), 'a NumPy array (npy)', EXPORT],
  [starts('\x80\x04\x95', '\x80\x05\x95'), 'a Python pickle', EXPORT],
  [starts('SQLite format 3\0'), 'an SQLite database', EXPORT],
  [starts('FEA1\0'), 'a Feather file of version 1', EXPORT],
  [starts('TDSm'), 'a LabVIEW file (TDMS)', EXPORT],
  [(head) => /^BZh\d1AY&SY/.test(head), 'a bzip2 file', UNPACK],
  [starts('\xfd7zXZ'), 'an xz file', UNPACK],
  [starts('\x28\xb5\x2f\xfd'), 'a zstd file', UNPACK],
  [starts('\x04\x22\x4d\x18'), 'an LZ4 file', UNPACK],
  [starts('7z\xbc\xaf'), 'a 7z archive', UNPACK],
  [starts('Rar!\x1a'), 'a RAR archive', UNPACK],
  [(head) => head.startsWith('ustar', 257) && head.includes('\0'), 'a tar archive', UNPACK],
  [starts('%PDF-'), 'a PDF document', EXPORT],
  [starts('\x89PNG', '\xff\xd8\xff', 'GIF87a', 'GIF89a', 'II*\0', 'MM\0*'), 'a picture', EXPORT],
  [starts('\x7fELF'), 'a program', 'Check that it is the right file.'],
  [opens(/<\?xml[^]*(office:spreadsheet|office:document|mso-application)/), 'a workbook in XML', SAVE],
  [opens(/(<\?xml[^]*)?<VOTABLE/), 'a VOTable', EXPORT],
  [opens(/<(!doctype html|html|table)\b/), 'a web page', 'Check that the download worked, or save its table as CSV.'],
  [opens(/<\?xml\s/), 'an XML document', EXPORT],
  [opens(/(\[\s*)?{\s*"[^"\n]*"\s*:[^]*}\s*[,\]]?\s*{\s*"|{\s*\n\s*"[^"\n]*"\s*:|\[\s*{\s*"/), 'JSON', EXPORT],
  [starts('version https://git-lfs'), 'a Git LFS pointer', 'Fetch the file itself with git lfs pull.'],
  [
    (head) => /^(RIFF|RF64).{4}WAVE/s.test(head),
    'a WAV file',
    'Reduce it to power against time, and give that as CSV.',
  ],
];

function starts(...signatures: string[]): (head: string) => boolean {
  return (head) => signatures.some((signature) => head.startsWith(signature));
}

/** Text that begins so, after any byte-order mark and white space. */
function opens(pattern: RegExp): (head: string) => boolean {
  const atStart = new RegExp(`^(\xef\xbb\xbf)?\\s*(${pattern.source})`, 'i');
  return (head) => atStart.test(head);
}

function isZip(head: string): boolean {
  return starts('PK\x03\x04', 'PK\x05\x06')(head);
}

export function refuseForeignFormat(head: string, file: string): void {
  const format = FORMATS.find(([matches]) => matches(head));
  if (format) throw new InputError(`this is ${format[1]}, which driftbeam does not read`, { file, remedy: format[2] });
}
