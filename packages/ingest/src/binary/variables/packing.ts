// Missing and packed values, as the NetCDF User's Guide and the CF conventions mark them.
import { textAttribute, type Values, type Variable } from './variable';

/** NetCDF's NC_FILL_ constants. Bytes have one too, but the Guide says not to assume it. */
const DEFAULT_FILLS: Record<string, number | undefined> = {
  i2: -32_767,
  u2: 65_535,
  i4: -2_147_483_647,
  u4: 4_294_967_295,
  i8: -(2 ** 63),
  u8: 2 ** 64,
  f4: 9.969209968386869e36,
  f8: 9.969209968386869e36,
};

/** Turns stored numbers into the quantity, in place. A missing one becomes NaN. */
export function unpacked(values: Values, { name, type, attributes }: Variable, isNetcdf: boolean): Values {
  if (Array.isArray(values)) return values;
  const numbers = (key: string): number[] => {
    const value = attributes.get(key) ?? [];
    if (typeof value !== 'string') return value;
    const written = value.trim().split(/[\s,]+/);
    if (written.every((word) => /^nan$/i.test(word) || (word && !Number.isNaN(Number(word)))))
      return written.map(Number);
    throw new Error(`the ${key} of ${name} is not a number`);
  };
  // The classic format has signed integers only, and says so where they are meant otherwise.
  const wrap = type[0] === 'i' && textAttribute(attributes, '_unsigned') === 'true' ? 256 ** Number(type[1]) : 0;
  const asStored = (value: number): number => (type === 'f4' ? Math.fround(value) : value < 0 ? value + wrap : value);
  const fill = attributes.has('_FillValue') || !isNetcdf ? numbers('_FillValue') : [DEFAULT_FILLS[type] ?? NaN];
  const missing = new Set([...fill, ...numbers('missing_value')].map(asStored));
  const [least = numbers('valid_min')[0] ?? NaN, most = numbers('valid_max')[0] ?? NaN] = numbers('valid_range');
  const [low, high] = [least, most].map(asStored);
  const [[scale = 1], [offset = 0]] = [numbers('scale_factor'), numbers('add_offset')];
  for (let i = 0; i < values.length; i++) {
    const stored = asStored(values[i]);
    values[i] = missing.has(stored) || stored < low || stored > high ? NaN : stored * scale + offset;
  }
  return values;
}
