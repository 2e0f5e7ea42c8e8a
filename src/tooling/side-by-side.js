// Runs the named npm scripts at once, and fails if any of them does.

import { spawn } from 'node:child_process';

for (const script of process.argv.slice(2))
  spawn(`npm run -s ${script}`, { shell: true, stdio: 'inherit' }).on('exit', (code) => {
    if (code === 0) return;
    process.stderr.write(`error: "npm run ${script}" failed; its output is above.\n`);
    process.exitCode = 1;
  });
