// One HDF5 file, through the HDF Group's library as h5wasm compiles it. It sees only files in its own memory.
import h5wasm, { Dataset, type File, Group, type Metadata } from 'h5wasm';
import {
  type Attributes,
  type Catalogue,
  MAX_LISTED_NUMBERS,
  MAX_VARIABLES,
  NUMBER_READERS,
  paddedText,
  sizeOf,
  type Values,
  type Variable,
} from './variable';

const NAME = '/recording.h5';
/** Values of `H5T_class_t`. */
const CLASS = { integer: 0, float: 1, text: 3, enumeration: 8 };
/** Filters up to this number are the library's own. The others are plug-ins. */
const LAST_BUILT_IN_FILTER = 6;
/** Links may lead in a circle. */
const MAX_DEPTH = 16;
/** How NetCDF-4 labels the empty dataset that stands for a dimension. */
const BARE_DIMENSION = 'This is a netCDF dimension but not a netCDF variable';
const NETCDF_MARKS = ['_NCProperties', '_Netcdf4Dimid', '_Netcdf4Coordinates', '_nc3_strict'];

const library = await h5wasm.ready;
// Without this, the library gives wrong numbers for a chunk that it cannot read, and says nothing.
library.activate_throwing_error_handler();

/** A dataset, or one member of a compound one. */
interface Field extends Metadata {
  offset: number;
}

function typeOf({ type, size, signed }: Metadata): string | undefined {
  if (type === CLASS.text) return 'text';
  const isWhole = type === CLASS.integer || type === CLASS.enumeration;
  const name = `${type === CLASS.float ? 'f' : isWhole ? (signed ? 'i' : 'u') : ''}${size}`;
  return NUMBER_READERS[name] && name;
}

function attributesOf(entity: Dataset | Group): Attributes {
  const attributes = new Map<string, string | number[]>();
  for (const [name, attribute] of Object.entries(entity.attrs)) {
    const type = typeOf(attribute.metadata);
    if (!type || !attribute.shape || sizeOf(attribute.shape) > MAX_LISTED_NUMBERS) continue;
    const values = [attribute.json_value].flat();
    attributes.set(name, type === 'text' ? values.join(' ') : values.map(Number));
  }
  return attributes;
}

function dimensionsOf(dataset: Dataset, attributes: Attributes): Variable['dimensions'] {
  const shape = dataset.shape ?? [];
  if (attributes.get('CLASS') === 'DIMENSION_SCALE' && shape.length === 1) return [dataset.path.slice(1)];
  const hasScales = 'DIMENSION_LIST' in dataset.attrs;
  return shape.map((_, axis) => (hasScales ? dataset.get_attached_scales(axis)[0]?.slice(1) : undefined));
}

function whyUnreadable({ filters, metadata }: Dataset, field: Metadata): string | undefined {
  const plugIn = filters.find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (plugIn) return `is compressed with the plug-in ${JSON.stringify(plugIn.name.slice(0, 20) || plugIn.id)}`;
  if (metadata.virtual_sources) return 'is virtual, and has its values elsewhere';
  return typeOf(field) ? undefined : 'holds neither plain numbers nor text';
}

export class Hdf5File {
  private readonly file: File;
  private readonly sources: { dataset: Dataset; field: Field }[] = [];
  readonly catalogue: Catalogue = { variables: [], groups: new Map(), isNetcdf: false };

  constructor(bytes: Uint8Array) {
    library.FS.writeFile(NAME, bytes, { canOwn: true } as object);
    this.file = new h5wasm.File(NAME, 'r');
    this.addGroup(this.file, 0);
  }

  private note(entity: Dataset | Group): Attributes {
    const { variables, groups } = this.catalogue;
    if (variables.length + groups.size > MAX_VARIABLES) throw new Error(`it lists over ${MAX_VARIABLES} variables`);
    const attributes = attributesOf(entity);
    this.catalogue.isNetcdf ||= NETCDF_MARKS.some((mark) => attributes.has(mark));
    return attributes;
  }

  private addGroup(group: Group, depth: number): void {
    if (depth > MAX_DEPTH) throw new Error(`its groups are over ${MAX_DEPTH} deep`);
    this.catalogue.groups.set(group.path, this.note(group));
    for (const name of group.keys()) {
      const entity = group.get(name);
      if (entity instanceof Group) this.addGroup(entity, depth + 1);
      else if (entity instanceof Dataset) this.addDataset(entity, group.path, name);
    }
  }

  private addDataset(dataset: Dataset, group: string, name: string): void {
    const { metadata } = dataset;
    const attributes = this.note(dataset);
    if (!metadata.shape || String(attributes.get('NAME')).startsWith(BARE_DIMENSION)) return;
    const [shape, dimensions] = [metadata.shape, dimensionsOf(dataset, attributes)];
    // A chunk is unpacked whole, however little of it is in use.
    const unpackedBytes = metadata.size * Math.max(sizeOf(shape), sizeOf(metadata.chunks ?? []));
    const add = (field: Field, described: Pick<Variable, 'name' | 'group' | 'attributes' | 'unpackedBytes'>): void => {
      const [type = 'other', unreadable] = [typeOf(field), whyUnreadable(dataset, field)];
      this.catalogue.variables.push({ ...described, shape, dimensions, type, unreadable });
      this.sources.push({ dataset, field });
    };
    const members = metadata.compound_type?.members;
    if (!members)
      return add({ ...metadata, offset: 0, littleEndian: true }, { name, group, attributes, unpackedBytes });
    this.catalogue.groups.set(dataset.path, attributes);
    // The library turns a type that is big-endian throughout to little-endian, and leaves a mixed one as it is.
    const isMixed = new Set(members.filter(isOrdered).map(({ littleEndian }) => littleEndian)).size > 1;
    members.forEach((member, i) =>
      add(
        { ...member, littleEndian: member.littleEndian || !isMixed },
        {
          name: member.name,
          group: dataset.path,
          attributes: memberAttributes(attributes, member.name, i),
          unpackedBytes: unpackedBytes / members.length,
        },
      ),
    );
  }

  /** The values of variables, by their places in the catalogue. A compound dataset is read once for all its members. */
  read(indices: number[]): Values[] {
    const values: Values[] = [];
    for (const dataset of new Set(indices.map((index) => this.sources[index].dataset))) {
      withRecords(dataset, (records) =>
        indices.forEach((index, i) => {
          const source = this.sources[index];
          if (source.dataset === dataset) values[i] = fieldValues(records, dataset.metadata, source.field);
        }),
      );
    }
    return values;
  }

  close(): void {
    this.file.close();
    library.FS.unlink(NAME);
  }
}

const isOrdered = (member: Metadata): boolean => member.type !== CLASS.text;

/** A member has no attributes of its own, so writers keep its unit among the dataset's. */
function memberAttributes(attributes: Attributes, name: string, index: number): Attributes {
  const keys = [`${name}_units`, `${name}_unit`, `FIELD_${index}_UNIT`, `FIELD_${index}_UNITS`];
  const unit = keys.map((key) => attributes.get(key)).find((value) => value !== undefined);
  return new Map(unit === undefined ? [] : [['units', unit]]);
}

/** The library's own accessor makes an array for each row of a compound dataset, which a long one cannot afford. */
function withRecords(dataset: Dataset, use: (records: Buffer) => void): void {
  const { size, shape } = dataset.metadata;
  const length = size * sizeOf(shape ?? []);
  const address = library._malloc(Math.max(length, 1)) >>> 0;
  if (address === 0) throw new Error('out of memory');
  try {
    if (length > 0) library.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address));
    use(Buffer.from(library.HEAPU8.buffer, address, length));
  } finally {
    library._free(address);
  }
}

function fieldValues(records: Buffer, { size: recordBytes }: Metadata, field: Field): Values {
  const length = records.length / recordBytes;
  const place = (i: number): number => i * recordBytes + field.offset;
  const view = new DataView(records.buffer, records.byteOffset, records.length);
  const read = NUMBER_READERS[typeOf(field) ?? ''];
  if (read) return new Float64Array(length).map((_, i) => read(view, place(i), field.littleEndian));
  // Text of no fixed width is stored as its address.
  return Array.from({ length }, (_, i) =>
    field.vlen
      ? library.UTF8ToString(view.getUint32(place(i), true)).trim()
      : paddedText(records, place(i), field.size),
  );
}
