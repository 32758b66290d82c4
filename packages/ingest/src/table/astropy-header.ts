// The YAML in which astropy describes a table: above the header of an ECSV file, or in a Parquet file's metadata.
import { parseDocument } from 'yaml';
import { z } from 'zod';
import { quote } from '../reader';
import { type ClockFacts, mergeFacts } from '../time/clock-facts';
import { readClockPhrase } from '../time/clock-phrase';
import { DAY_S } from '../time/zone';
import type { ColumnName } from './column';

const MAX_LENGTH = 1 << 20;

/** astropy's formats of a Time that are numbers. The others are text, and explain themselves. */
const NUMBER_FORMATS: Record<string, ClockFacts> = {
  mjd: { count: 'mjd' },
  jd: { count: 'jd' },
  unix: { count: 'unix', scale: 'UTC' },
  unix_tai: { count: 'unix', scale: 'TAI' },
  gps: { count: 'gps', scale: 'GPS' },
  cxcsec: { origin: '1998-01-01', unitS: 1, scale: 'TT' },
};
const TEXT_FORMAT = /^(isot?|fits|yday|datetime|datetime64)$/;

const mapping = z.record(z.string(), z.unknown());
const headerSchema = z.looseObject({
  delimiter: z.string().optional(),
  datatype: z.array(
    z.looseObject({
      name: z.coerce.string(),
      unit: z.coerce.string().optional(),
      description: z.coerce.string().optional(),
    }),
  ),
  meta: z
    .union([mapping, z.array(mapping).transform((pairs) => Object.assign({}, ...pairs) as Record<string, unknown>)])
    .default({}),
});
const timeSchema = z.looseObject({
  __class__: z.string().endsWith('.Time'),
  format: z.string(),
  scale: z.string(),
  jd1: z.unknown().optional(),
});

const elapsedSchema = z.looseObject({ __class__: z.string().endsWith('.TimeDelta'), format: z.enum(['sec', 'jd']) });

export interface AstropyHeader {
  delimiter: string;
  columns: ColumnName[];
  /** The table's own metadata, as `key: value`. */
  comments: string[];
}

function timeFacts(description: unknown): ClockFacts | undefined {
  const elapsed = elapsedSchema.safeParse(description).data;
  if (elapsed) return { count: 'elapsed', unitS: elapsed.format === 'sec' ? 1 : DAY_S };
  const time = timeSchema.safeParse(description).data;
  if (!time) return undefined;
  const format = time.jd1 === undefined ? time.format : 'jd';
  const { facts, rest } = readClockPhrase(time.scale);
  const known = Object.hasOwn(NUMBER_FORMATS, format);
  const unknown = [
    rest.length > 0 ? `the scale ${quote(time.scale)}` : [],
    known || TEXT_FORMAT.test(format) ? [] : `the format ${quote(format)}`,
  ].flat();
  return mergeFacts(known ? NUMBER_FORMATS[format] : {}, facts, { unknown });
}

function parse(yaml: string): unknown {
  // An ordered map would be turned into a Map, and is a list of pairs without its tag.
  const document = parseDocument(yaml.replaceAll('!!omap', ''), { schema: 'core', logLevel: 'silent' });
  try {
    return document.errors.length > 0 ? undefined : document.toJS();
  } catch (error) {
    if (error instanceof ReferenceError) return undefined;
    throw error;
  }
}

/** Undefined if the text is no such header. */
export function readAstropyHeader(yaml: string): AstropyHeader | undefined {
  const header = yaml.length > MAX_LENGTH ? undefined : headerSchema.safeParse(parse(yaml)).data;
  if (!header) return undefined;
  const { __serialized_columns__: serialized, ...meta } = header.meta;
  const described = mapping.safeParse(serialized).data ?? {};
  return {
    delimiter: header.delimiter ?? ' ',
    columns: header.datatype.map(({ name, unit, description }) => ({
      name,
      unit,
      attributes: description === undefined ? undefined : { description },
      time: timeFacts(described[name.replace(/\.jd1$/, '')]),
    })),
    comments: Object.entries(meta).flatMap(([key, value]) =>
      [value]
        .flat()
        .flatMap((one) => (typeof one === 'object' ? [] : key === 'comments' ? String(one) : `${key}: ${String(one)}`)),
    ),
  };
}
