import { SundryError } from '../errors/sundry-error.js';

/**
 * Loads an optional peer dependency. The caller writes the `import()` itself, with a literal
 * name, so that bundlers and Deno can see it.
 */
export async function loadPeer<Module>(
  load: () => Promise<Module>,
  { name, neededFor }: { name: string; neededFor: string },
): Promise<Module> {
  try {
    return await load();
  } catch (cause) {
    const { code = '', message = '' } = cause as { code?: string; message?: string };
    const isMissing = code.endsWith('MODULE_NOT_FOUND') && message.includes(name);
    if (!isMissing) throw cause;
    throw new SundryError('ERR_MISSING_PEER', `${neededFor} needs a package: npm install ${name}`, {
      status: 'FAILED_PRECONDITION',
      details: { package: name },
      cause,
    });
  }
}
