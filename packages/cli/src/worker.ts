// A thread of the worker pool.
import { parentPort, workerData } from 'node:worker_threads';
import { FIT_SERVICE, fitService } from '@driftbeam/joint-fit';
import { serve, TASK_SERVICE, taskService } from '@driftbeam/pipeline';
import { STAGES } from './stages';

if (parentPort) serve(parentPort, workerData, { [TASK_SERVICE]: taskService(STAGES), [FIT_SERVICE]: fitService() });
