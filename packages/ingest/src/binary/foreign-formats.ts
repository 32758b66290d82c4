import { InputError } from '@driftbeam/core';

const SAVE = 'Save the sheet as CSV, and give that file.';
const UNPACK = 'Unpack it, and give the recording inside. Of compressed files, only gzip is read.';
const EXPORT = 'Export time, frequency and power as CSV or Parquet, and give that file.';

/** What the first bytes look like as Latin-1 text. The first match counts. */
const FORMATS: [signature: (head: string) => boolean, name: string, remedy: string][] = [
  [(head) => isZip(head) && head.includes('opendocument.spreadsheet'), 'an OpenDocument workbook (ods)', SAVE],
  [
    (head) => isZip(head) && /xl\/|\[Content_Types]|_rels\/|docProps\//.test(head),
    'an Excel workbook (xlsx) or another Office file',
    SAVE,
  ],
  [(head) => isZip(head) && head.includes('.npy'), 'a NumPy archive (npz)', EXPORT],
  [isZip, 'a zip archive', UNPACK],
  [starts('\xd0\xcf\x11\xe0'), 'an Excel workbook (xls) or another Office file', SAVE],
  [(head) => /^MATLAB \d\.\d MAT-file/.test(head), 'a MATLAB file (MAT)', EXPORT],
  [starts('\x89HDF'), 'an HDF5 or NetCDF-4 file', EXPORT],
  [starts('\x0e\x03\x13\x01'), 'an HDF4 file', EXPORT],
  [starts('CDF\x01', 'CDF\x02', 'CDF\x05'), 'a NetCDF file', EXPORT],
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
  [starts('\x89PNG', '\xff\xd8\xff'), 'a picture', EXPORT],
  [
    (head) => /^(RIFF|RF64).{4}WAVE/s.test(head),
    'a WAV file',
    'Reduce it to power against time, and give that as CSV.',
  ],
];

function starts(...signatures: string[]): (head: string) => boolean {
  return (head) => signatures.some((signature) => head.startsWith(signature));
}

function isZip(head: string): boolean {
  return starts('PK\x03\x04', 'PK\x05\x06')(head);
}

export function refuseForeignFormat(head: string, file: string): void {
  const format = FORMATS.find(([matches]) => matches(head));
  if (format) throw new InputError(`this is ${format[1]}, which driftbeam does not read`, { file, remedy: format[2] });
}
