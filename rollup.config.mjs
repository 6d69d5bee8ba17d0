import { rmSync } from 'node:fs';
import { moduleConfigs } from './scripts/build/modules.mjs';
import { umdConfigs } from './scripts/build/umd.mjs';

rmSync('dist', { recursive: true, force: true });

export default [...moduleConfigs, ...umdConfigs];
