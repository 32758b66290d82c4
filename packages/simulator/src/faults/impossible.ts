import { type Antenna, InputError } from '@driftbeam/core';
import type { SimulationOptions } from '../options';
import type { FaultKind } from './fault';
import { KINDS } from './kinds';

export function refuseImpossibleFaults(antenna: Antenna, { faults = [], throw_deg }: SimulationOptions): void {
  const refuse = (cause: string): never => {
    throw new InputError(cause, { remedy: 'Choose other faults.' });
  };
  const acting = (acts: FaultKind['acts']): typeof faults => faults.filter(({ kind }) => KINDS[kind].acts === acts);
  const ofPointing = faults.find(({ kind }) => KINDS[kind].needsPointing);
  if (ofPointing && antenna.kind !== 'pointed') refuse(`${ofPointing.kind} needs a pointed antenna`);
  const [ofScale] = acting('scale');
  if (ofScale && throw_deg) refuse(`${ofScale.kind} cannot hold the negative power of a switched pair`);
  for (const group of [acting('scale'), acting('calendar')]) {
    group.forEach((a, i) => {
      const b = group.slice(i + 1).find(({ pass }) => !pass || !a.pass || pass === a.pass);
      if (b) refuse(`one file cannot have both ${a.kind} and ${b.kind}`);
    });
  }
}
