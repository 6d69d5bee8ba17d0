import { SundryError } from '../errors/sundry-error.js';

/** How Node, Deno, Bun, Jest, Yarn and the bundlers each say that a package is not installed. */
const NOT_INSTALLED = /MODULE_NOT_FOUND|Cannot find (module|package)|Could not resolve/;

/**
 * What to throw when an optional peer has failed to load. The caller writes the `import()` itself,
 * with a literal name and inside `try`: only then does a bundler take the package where it is
 * installed, and let the build pass where it is not.
 */
export function peerError(
  cause: unknown,
  { name, neededFor }: { name: string; neededFor: string },
): unknown {
  const { code = '', message = '' } = Object(cause) as { code?: string; message?: string };
  if (!NOT_INSTALLED.test(`${code} ${message}`) || !message.includes(name)) return cause;
  return new SundryError('ERR_MISSING_PEER', `${neededFor} needs a package: npm install ${name}`, {
    status: 'FAILED_PRECONDITION',
    details: { package: name },
    cause,
  });
}
