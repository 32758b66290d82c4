// What a user's stage module is handed, so that it needs no imports. It is public, and the library exports it too.
export {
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
export { z } from 'zod';
