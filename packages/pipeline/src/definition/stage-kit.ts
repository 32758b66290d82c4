import {
  column,
  DataError,
  defineStage,
  defineTable,
  FLAG,
  InputError,
  makeTable,
  readColumns,
  readRows,
  tableOfRows,
  tables,
} from '@driftbeam/core';
import { z } from 'zod';

/** What a user's stage module is handed, so that it needs no imports. It is public, like the library's exports. */
export const STAGE_KIT = {
  column,
  DataError,
  defineStage,
  defineTable,
  FLAG,
  InputError,
  makeTable,
  readColumns,
  readRows,
  tableOfRows,
  tables,
  z,
};
