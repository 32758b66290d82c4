// Compares two results receiver by receiver.
import { forReceiver, InputError, mergeWarnings } from '@driftbeam/core';
import { z } from 'zod';
import type { Warning } from '../calibration/types';
import { checkCompared, compareCalibrations, type Compared } from '../compare';
import type { Comparison } from '../compare/comparison';

export type ComparedResult = Compared & { receivers: { name: string; compared: Compared }[] };

/** The top level is the first shared receiver's, but its verdict and warnings speak for all. */
export type ResultComparison = Comparison & { receivers?: (Comparison & { name: string })[] };

const listSchema = z.array(z.looseObject({ name: z.string() })).default([]);

/** Checks the parsed content of a calibration.json, with each of its receivers. */
export function checkComparedResult(value: unknown, path: string): ComparedResult {
  const whole = checkCompared(value, path);
  const { receivers, ...shared } = value as Record<string, unknown>;
  const list = listSchema.safeParse(receivers);
  if (!list.success) {
    const remedy = 'Run the calibration again to write it anew.';
    throw new InputError('its receivers are not a list of entries with names', { file: path, remedy });
  }
  // A warning that names one receiver, such as that of a single pass, must not weaken the verdict on another.
  const warningsOf = (name: string): unknown[] =>
    (shared.warnings as { message?: unknown }[]).filter(
      ({ message }) =>
        !list.data.some((other) => other.name !== name && String(message).startsWith(forReceiver(other.name, ''))),
    );
  return {
    ...whole,
    receivers: list.data.map((own) => ({
      name: own.name,
      compared: checkCompared({ ...shared, ...own, warnings: warningsOf(own.name) }, path),
    })),
  };
}

const namesOf = ({ receivers }: ComparedResult): string[] => receivers.map(({ name }) => name);
const unpaired = (message: string): Warning => ({ code: 'unpaired-receivers', message });

function compareFirsts(a: ComparedResult, b: ComparedResult): Comparison {
  const comparison = compareCalibrations(a, b);
  if (a.receivers.length + b.receivers.length === 0) return comparison;
  const [ofA, ofB] = [a, b].map(({ receivers: [first] }) => (first ? `receiver ${first.name}` : 'the only receiver'));
  const warning = unpaired(`A and B name no receiver in common, so ${ofA} of A is compared with ${ofB} of B.`);
  return { ...comparison, warnings: [warning, ...comparison.warnings] };
}

export function compareResults(a: ComparedResult, b: ComparedResult): ResultComparison {
  const receivers = a.receivers.flatMap(({ name, compared }) => {
    const other = b.receivers.find((receiver) => receiver.name === name);
    return other ? [{ name, ...compareCalibrations(compared, other.compared) }] : [];
  });
  if (receivers.length === 0) return compareFirsts(a, b);
  const lone = [...namesOf(a), ...namesOf(b)].filter((name) => !receivers.some((paired) => paired.name === name));
  const verdicts = receivers.map(({ verdict }) => verdict);
  const first: Comparison & { name?: string } = { ...receivers[0] };
  delete first.name;
  return {
    ...first,
    verdict: (['changed', 'cannot tell'] as const).find((verdict) => verdicts.includes(verdict)) ?? 'unchanged',
    warnings: [
      ...lone.map((name) => unpaired(`Only one result has the receiver ${name}. It is left out.`)),
      ...mergeWarnings(receivers),
    ],
    receivers,
  };
}
