import { parentPort } from 'node:worker_threads';
import { expose } from 'comlink';
import nodeEndpoint from 'comlink/dist/umd/node-adapter.js';
import { createCompute } from '../compute/worker.ts';

expose(createCompute(), nodeEndpoint(parentPort!));
