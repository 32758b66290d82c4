import { fixture } from '@driftbeam/ingest/test/containers';
import { rowsXml, workbookParts, zipFile } from '@driftbeam/ingest/test/workbooks';

const { visitDirections } = await import('./directions-file');

async function directionsIn(bytes: Buffer) {
  const found = [];
  await visitDirections(
    { path: 'file', bytes },
    {
      header: () => undefined,
      row: (_row, query) => found.push([query.azimuthDeg, query.elevationDeg, query.frequencyMhz]),
    },
  );
  return found;
}

const LIST = [
  [180, 60, 156],
  [190, 70, 156],
];
const sheet = rowsXml([['Azimuth Deg', 'Elevation Deg', 'Frequency (MHz)'], ...LIST]);

test.each([
  ['HDF5, among other groups and with one frequency', fixture('directions.h5')],
  ['xlsx, beside longer notes', zipFile(workbookParts({ notes: rowsXml([['a'], ['b'], ['c'], ['d']]), sheet }))],
])('directions are read from %s', async (_, bytes) => {
  expect(await directionsIn(bytes)).toEqual(LIST.map((row) => row.map((value) => expect.closeTo(value, 9))));
});

test('two sheets of directions are refused with no advice of options that response lacks', () =>
  expect(directionsIn(zipFile(workbookParts({ a: sheet, b: sheet })))).rejects.toThrow(
    /several sheets.*\nGive a file/,
  ));
