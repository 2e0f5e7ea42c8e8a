import { expose } from 'comlink';
import { createCompute } from '../src/compute/worker.ts';

expose(createCompute());
