import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { Command } from 'commander';
import sirv from 'sirv';
import { InputError } from '../../errors/input-error.ts';
import { causeOf } from '../disk-writes.ts';
import { wholeNumber } from '../options.ts';
import { printLines } from '../output.ts';
import { packagePath } from '../package-path.ts';
import { SECURITY_POLICY } from '../security-policy.ts';

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost|\[::1\])(:\d+)?$/i;

function answerer(folder: string): RequestListener {
  // sirv lists the build's files once, and answers for those alone.
  const files = sirv(folder, { etag: true });
  return (request, response) => {
    // Another site can point its own name at 127.0.0.1, and then asks under that name.
    if (!LOOPBACK_HOST.test(request.headers.host ?? ''))
      return void response.writeHead(403).end('Open the studio at 127.0.0.1 or localhost.\n');
    response.setHeader('Content-Security-Policy', `${SECURITY_POLICY}; frame-ancestors 'none'`);
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', 'no-cache');
    files(request, response);
  };
}

async function serve({ port }: { port: number }, command: Command): Promise<void> {
  if (command.args.length > 0)
    throw new InputError(`There is no command "${command.args[0]}". See electrode-studio --help.`);
  const server = createServer(answerer(packagePath('dist/web')));
  await once(server.listen(port, '127.0.0.1'), 'listening').catch((error) => {
    const cause = error.code === 'EADDRINUSE' ? 'it is in use' : causeOf(error);
    throw new InputError(`Port ${port} cannot be opened: ${cause}. Choose another with --port.`);
  });
  await printLines([`Electrode Studio is at http://127.0.0.1:${(server.address() as AddressInfo).port}/`]);
}

export function serveCommand(): Command {
  return new Command('serve')
    .description('serve the studio on loopback')
    .option('--port <N>', 'the port; 0 takes a free one', wholeNumber(0, 65535), 4173)
    .allowExcessArguments()
    .action(serve);
}
