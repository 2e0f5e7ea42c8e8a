import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { createCompute } from '../compute/worker.ts';
import { ROUTINES } from '../experiments/routines.ts';

expose(createCompute(ROUTINES), nodeEndpoint(parentPort!));
