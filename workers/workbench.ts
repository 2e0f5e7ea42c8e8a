import { expose } from 'comlink';
import { createWorkbench } from '../src/study/run/draft.ts';

expose(createWorkbench());
