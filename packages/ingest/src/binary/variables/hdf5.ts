import { InputError } from '@driftbeam/core';
import type { Reader } from '../../reader';
import { decoding } from '../typed-table';
import { addVariables } from './add-variables';
import { withHdf5 } from './hdf5-thread';
import { type Catalogue, textAttribute } from './variable';

const REDUCE = 'Reduce it to power against time and frequency, and give that as CSV or Parquet.';

const hasGroupWith = ({ groups }: Catalogue, key: string, value = /./): boolean =>
  [...groups.values()].some((attributes) => value.test(textAttribute(attributes, key) ?? ''));

/** Layouts that hold no variables along time, for which advice about columns would mislead. */
const FOREIGN_LAYOUTS: [matches: (catalogue: Catalogue) => boolean, name: string, remedy: string][] = [
  [
    (catalogue) => hasGroupWith(catalogue, 'pandas_type'),
    "a pandas HDFStore, in pandas' own layout",
    'In pandas, use read_hdf(path).to_parquet(...), and give that file.',
  ],
  [(catalogue) => hasGroupWith(catalogue, 'class', /^FILTERBANK$/), 'a filterbank in HDF5', REDUCE],
  [({ variables }) => variables.some(({ name }) => name === 'visdata'), 'a file of visibilities (UVH5)', REDUCE],
];

export const readHdf5: Reader = async (input, samples) =>
  withHdf5(await input.bytes(), input.path, (open) =>
    decoding('HDF5', input.path, async () => {
      const container = await open();
      const [, name, remedy] = FOREIGN_LAYOUTS.find(([matches]) => matches(container)) ?? [];
      if (name) throw new InputError(`this is ${name}, which driftbeam does not read`, { file: input.path, remedy });
      return { format: container.isNetcdf ? 'NetCDF-4' : 'HDF5', ...(await addVariables(container, input, samples)) };
    }),
  );
