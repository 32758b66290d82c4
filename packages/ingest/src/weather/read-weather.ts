import { type Columns, InputError, type WEATHER } from '@driftbeam/core';
import type { ReaderInput } from '../reader';
import { decode } from '../text/encoding';
import { COMMENT } from '../text/header';
import { forEachLine } from '../text/lines';
import type { WeatherOptions } from './options';
import { asWeatherHeader, isWeatherHeader, splitLine, type WeatherHeader, weatherLayout } from './weather-header';
import { WeatherRows } from './weather-rows';

const MAX_PREAMBLE_LINES = 1000;

/** The header with the units that a line beneath it gives. */
function withUnits(header: WeatherHeader, text: string): WeatherHeader {
  const units = splitLine(text, header.delimiter);
  if (units.length !== header.names.length || COMMENT.test(text)) return header;
  return { ...header, names: header.names.map((name, i) => `${name} (${units[i]})`) };
}

/** A text table under its header, which titles and comments may precede. */
export async function readWeather(input: ReaderInput, options: WeatherOptions): Promise<Columns<typeof WEATHER>> {
  const others: WeatherHeader[] = [];
  let header: WeatherHeader | undefined;
  let headerText = '';
  let rows: WeatherRows | undefined;

  const refuseHeaderless = (): never => {
    const known = ({ roles }: WeatherHeader): number => roles.filter(Boolean).length;
    const [likeliest] = others.filter(known).sort((a, b) => known(b) - known(a));
    if (likeliest) weatherLayout(likeliest, options, input.path);
    throw new InputError('the file has no header that names its columns', {
      file: input.path,
      remedy: 'Start it with a line such as time,temperature_c.',
    });
  };
  const rowsUnder = (found: WeatherHeader): WeatherRows =>
    new WeatherRows(found, weatherLayout(found, options, input.path), input);

  await forEachLine(input, (line) => {
    const text = decode(line.bytes.subarray(line.start, line.end), options.encoding);
    // A logger writes its header again when it restarts.
    if (text === headerText) return;
    const numbered =
      header && !COMMENT.test(text) && splitLine(text, header.delimiter).some((cell) => /^[-+]?\d/.test(cell));
    if (header && numbered) rows ??= rowsUnder(header);
    if (rows && (numbered || COMMENT.test(text))) return rows.read(line, text);
    const reading = asWeatherHeader(text, line.number, options);
    if (rows && header && isWeatherHeader(reading)) {
      const fault = { file: input.path, line: line.number, remedy: 'Split the file here.' };
      throw new InputError(`this header differs from the one in line ${header.line}`, fault);
    }
    if (rows) rows.read(line, text);
    else if (isWeatherHeader(reading) && (!header || !COMMENT.test(text))) [header, headerText] = [reading, text];
    else if (header) header = withUnits(header, text);
    else if (others.push(reading) > MAX_PREAMBLE_LINES) refuseHeaderless();
  });
  return (rows ?? rowsUnder(header ?? refuseHeaderless())).finish();
}
