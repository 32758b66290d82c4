import type { Antenna, Geometry } from '@driftbeam/core';
import type { AntennaKind, AntennaModel } from './antenna-kind';
import { frequencyScanned } from './frequency-scanned';
import { pointed } from './pointed';

const KINDS = { 'frequency-scanned': frequencyScanned, pointed } satisfies Record<Antenna['kind'], unknown>;

type AnyKind = (typeof KINDS)[Antenna['kind']];
export type Mounting = ReturnType<AnyKind['mountingOf']>;
export type Outline = ReturnType<AnyKind['outlineOf']>;

export const kindOf = ({ kind }: Pick<Antenna, 'kind'>): AntennaKind<Antenna, Geometry, Mounting, Outline> =>
  KINDS[kind];

export const modelOf = (geometry: Geometry): AntennaModel => kindOf(geometry).modelOf(geometry);

/** A value for each kind, for what a stage does or says differently. A new kind does not compile until it has one. */
export type ByKind<Result, Rest extends unknown[] = [], Subject extends Pick<Antenna, 'kind'> = Antenna> = {
  [Kind in Antenna['kind']]: (antenna: Extract<Subject, { kind: Kind }>, ...rest: Rest) => Result;
};

export function byKind<Result, Rest extends unknown[], Subject extends Pick<Antenna, 'kind'>>(
  variants: ByKind<Result, Rest, Subject>,
  antenna: Subject,
  ...rest: Rest
): Result {
  return (variants[antenna.kind] as unknown as (antenna: Subject, ...rest: Rest) => Result)(antenna, ...rest);
}
