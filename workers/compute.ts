import { expose } from 'comlink';
import { createCompute } from '../src/compute/worker.ts';
import { ROUTINES } from '../src/experiments/routines.ts';

expose(createCompute(ROUTINES));
