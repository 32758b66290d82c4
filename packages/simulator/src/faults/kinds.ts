import { z } from 'zod';
import { CLOCK_FAULTS } from './clock';
import type { FaultKind } from './fault';
import { LOGGER_FAULTS } from './logger';
import { POWER_FAULTS } from './power';
import { SCALE_FAULTS } from './scale';

const ALL = { ...CLOCK_FAULTS, ...POWER_FAULTS, ...SCALE_FAULTS, ...LOGGER_FAULTS };
type Name = keyof typeof ALL;

export const KINDS: Record<Name, FaultKind> = ALL;
export const FAULT_NAMES = Object.keys(ALL) as [Name, ...Name[]];

/** It keeps a run of zero bytes, and a clock's error, within what a file can hold. */
const LARGEST_SIZE = 1e6;

export const faultSchema = z
  .strictObject({
    kind: z.enum(FAULT_NAMES).describe('What goes wrong'),
    pass: z.number().int().min(1).optional().describe('Number of the pass; by default every pass'),
    at: z.number().min(0).max(1).optional().describe('Where, as a share of the rows; by default drawn'),
    size: z.number().min(-LARGEST_SIZE).max(LARGEST_SIZE).optional().describe("In the kind's unit; by default drawn"),
    labelled: z.boolean().optional().describe('Whether the file names its volts or its filter; by default drawn'),
    every_rows: z.number().int().min(2).optional().describe("A noise diode's period; by default drawn"),
  })
  .superRefine((fault, context) => {
    const { place, size, mayBeLabelled, periodic } = KINDS[fault.kind];
    const applies = { at: place, size, labelled: mayBeLabelled, every_rows: periodic };
    const complain = (key: string, message: string): void => context.addIssue({ code: 'custom', path: [key], message });
    for (const key of Object.keys(applies) as (keyof typeof applies)[]) {
      if (fault[key] !== undefined && !applies[key]) complain(key, `does not apply to ${fault.kind}`);
    }
    if (size && !size.signed && (fault.size ?? 1) <= 0) complain('size', `must be above 0 for ${fault.kind}`);
  });

export type Fault = z.output<typeof faultSchema>;
