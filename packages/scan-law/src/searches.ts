import { byKind } from '@driftbeam/beam-model';
import type { Geometry } from '@driftbeam/core';
import { pointedSearch } from './pointed-search';
import { scannedSearch } from './scanned-search';
import type { TransitSearch } from './transit-search';

export const searchOf = (geometry: Geometry): TransitSearch =>
  byKind({ 'frequency-scanned': scannedSearch, pointed: pointedSearch }, geometry);
