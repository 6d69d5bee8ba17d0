import type { Command } from './command.js';

interface Listing {
  readonly summary: string;
  /** Commands load on demand, so that each pays only for its own modules. */
  load(): Promise<Command>;
}

export const COMMANDS: Readonly<Record<string, Listing>> = {
  'addon-build': {
    summary: "Builds a package's native addon, unless a prebuild loads",
    load: () => import('./commands/addon-build.js'),
  },
  brainfuck: {
    summary: 'Runs, compiles or highlights a Brainfuck program',
    load: () => import('./commands/brainfuck.js'),
  },
  nano: {
    summary: 'Moves Nano among your own accounts, to hide a balance from casual observers',
    load: () => import('./commands/nano.js'),
  },
  system: {
    summary: 'Prints what this machine is and can do',
    load: () => import('./commands/system.js'),
  },
  workflow: {
    summary: 'Runs workflows, their deciders and workers, and manages executions',
    load: () => import('./commands/workflow.js'),
  },
};
