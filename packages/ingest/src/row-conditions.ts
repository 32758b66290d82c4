// What a row says of the receiver and the air, read in one way from text and from binary tables.
import { basename } from 'node:path';
import { InputError } from '@driftbeam/core';
import type { Layout } from './layout';
import { setting } from './options';
import { quote, type ReaderInput } from './reader';
import { RowStatus } from './row-status';
import type { Sample, SampleBuilder } from './sample-builder';
import type { Row } from './table/table';
import { WEATHER_COLUMNS } from './weather-columns';

const MAX_RECEIVERS = 64;
const MAX_NAME_LENGTH = 80;

export class RowConditions {
  private readonly impossible = new Map<string, { count: number; first: string }>();
  private readonly last: { name?: string; code: number } = { code: 0 };
  private readonly status?: RowStatus;
  private rowReceiver: string;

  constructor(
    private readonly layout: Layout,
    private readonly input: ReaderInput,
    private readonly samples: SampleBuilder,
  ) {
    const named = layout.receivers.length > 0 || layout.powers[0].receiver !== undefined;
    this.rowReceiver = named ? '' : (input.options.per_file?.[basename(input.path)]?.receiver ?? '');
    const statusNames = layout.statuses.map(({ name }) => name);
    if (statusNames.length > 0) this.status = new RowStatus(statusNames, input, samples);
    if (layout.tuning) samples.keep('tuning_mhz');
    for (const { name } of layout.weather) samples.keep(name);
  }

  /** Sets the sample's tuning and weather, and takes note of the row's receiver and status. */
  read(cells: Row, sample: Sample): void {
    const { receivers, statuses, tuning, weather } = this.layout;
    this.status?.read(joinNames(statuses.map(({ column }) => cells.text(column))));
    if (receivers.length > 0) this.rowReceiver = joinNames(receivers.map((column) => cells.text(column)));
    if (tuning) {
      const value = cells.number(tuning.column);
      sample.conditions.tuning_mhz = Number.isNaN(value) ? NaN : tuning.toMhz(value);
      if (value <= 0 || value === Infinity || isGarbled(cells, tuning.column, value)) {
        cells.refuse(tuning.column, 'tuning', 'Write a positive number, or leave the cell empty.');
      }
    }
    for (const { name, column } of weather) {
      const value = cells.number(column);
      const { low, high } = WEATHER_COLUMNS[name];
      const impossible = value < low || value > high || isGarbled(cells, column, value);
      sample.conditions[name] = impossible ? NaN : value;
      if (!impossible) continue;
      const seen = this.impossible.get(name) ?? { count: 0, first: cells.text(column) };
      this.impossible.set(name, { ...seen, count: seen.count + 1 });
    }
  }

  /** The code of the receiver of one of the row's powers. `own` is the name in that power's heading. */
  receiverOf(cells: Row, own?: string): number {
    const name = own && this.rowReceiver ? joinNames([this.rowReceiver, own]) : (own ?? this.rowReceiver);
    if (name === this.last.name) return this.last.code;
    const code = this.samples.receiverCode(name);
    if (code < MAX_RECEIVERS && name.length <= MAX_NAME_LENGTH) {
      this.last.name = name;
      return (this.last.code = code);
    }
    const reason =
      code < MAX_RECEIVERS
        ? `the receiver's name ${quote(name)} has more than ${MAX_NAME_LENGTH} characters`
        : `the file names more than ${MAX_RECEIVERS} receivers, the last of them ${quote(name)}`;
    throw new InputError(reason, {
      file: this.input.path,
      line: cells.line(),
      remedy: `If the column does not name receivers, add ${setting('columns.receiver', 'false')}`,
    });
  }

  /** Whether a cell holds only the beginning of a receiver's name, as the last one of a file that was cut short may. */
  isCutName(text: string): boolean {
    const names = this.samples.receiverNames().flatMap((name) => [name, ...name.split(' ')]);
    return !names.includes(text) && names.some((name) => name.startsWith(text));
  }

  /** Call once, after the last row. */
  finish(): void {
    this.status?.finish();
    for (const [name, { count, first }] of this.impossible) {
      this.input.warn(
        'impossible-weather',
        `cells that are not a possible ${name} are not used: ${count}, the first of them ${quote(first)}. Write plain numbers in that unit.`,
      );
    }
  }
}

/** A cell with digits that make no number. One with none says that there was no reading. */
const isGarbled = (cells: Row, column: number, value: number): boolean =>
  Number.isNaN(value) && /\d/.test(cells.text(column));

const joinNames = (names: string[]): string => names.filter(Boolean).join(' ');
