import { expose } from 'comlink';
import { createAnalysis } from '../src/ui/state/analyst.ts';

expose(createAnalysis());
