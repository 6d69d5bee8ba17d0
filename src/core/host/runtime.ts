/** Environment variables by name. */
export type Environment = Readonly<Record<string, string | undefined>>;

interface DenoGlobal {
  permissions: { querySync(permission: object): { state: string } };
}

const host = globalThis as { process?: NodeJS.Process; Deno?: DenoGlobal };

/** Node's `process`, or its likeness on Deno and Bun. Undefined in a browser. */
export function hostProcess(): NodeJS.Process | undefined {
  return host.process;
}

/** Whether Deno would allow something without a prompt. Always true on other runtimes. */
export function isPermitted(permission: { name: string; [key: string]: string }): boolean {
  return !host.Deno || host.Deno.permissions.querySync(permission).state === 'granted';
}

/** An environment variable. Undefined when it is empty, or cannot be read here. */
export function readEnv(variable: string): string | undefined {
  return (isPermitted({ name: 'env', variable }) && host.process?.env?.[variable]) || undefined;
}

/** A `node:` module without an import, so that the caller still bundles for a browser. */
export function builtinModule<Module>(id: `node:${string}`): Module | undefined {
  return host.process?.getBuiltinModule?.(id) as Module | undefined;
}

/** State that the ESM, CJS and UMD builds share when several are loaded in one process. */
export function sharedState<State>(name: string, create: () => State): State {
  return ((globalThis as Record<symbol, State>)[Symbol.for(`sundrykit.${name}`)] ??= create());
}
