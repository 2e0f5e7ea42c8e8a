import { expose } from 'comlink';
import { ARTIFACT_BENCH } from '../src/experiments/artifacts/bench.ts';

expose(ARTIFACT_BENCH);
