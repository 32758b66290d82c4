import * as core from '@driftbeam/core';
import { z } from 'zod';

/** What a user's stage module is handed, so that it needs no imports. */
export const STAGE_KIT = { ...core, z };
