import { checkOptionsObject, checkRenamed, invalidArgument } from '../../core/checks/check.js';
import { checkLabel } from '../names.js';
import type { SelectOptions } from '../types.js';
import { Command } from './command.js';
import type { Instance } from './instance.js';

/** Waits for one of several signals. It takes no signal but the one that it gives. */
export function select(
  instance: Instance,
  given: readonly string[],
  options: SelectOptions = {},
): Promise<unknown> {
  if (!Array.isArray(given) || given.length === 0) {
    throw invalidArgument('select', 'names must be a list of one or more signals', given);
  }
  for (const name of given) checkLabel('select', name);
  checkOptionsObject('select', options, 'timeout');
  checkRenamed('select', options, { timeoutMs: 'timeout', timeoutSeconds: 'timeout' });
  const { timeout = Infinity, signal } = options;
  if (typeof timeout !== 'number' || Number.isNaN(timeout)) {
    throw invalidArgument('select', 'timeout must be a number of milliseconds', timeout);
  }
  const names = [...new Set<string>(given)];
  const { mailbox, outbox, steps: step } = instance;

  return instance.wait((wait) => {
    let timer: Command | undefined;
    const waiter = {
      names,
      step,
      receive(name: string, value: unknown): void {
        withdraw();
        wait.settle({ value: { name, value } });
      },
    };
    function withdraw(): void {
      mailbox.withdraw(waiter);
      if (timer) outbox.abandon(timer);
    }
    function giveUp(): void {
      if (!wait.isOpen) return;
      withdraw();
      instance.missedSignals.push(...names);
      wait.settle({ value: undefined });
    }
    function onTimeout(): void {
      timer = undefined;
      // A signal that has been acknowledged by now still wins, or a workflow that ends would drop it.
      instance.afterNews.push(giveUp);
    }

    mailbox.wait(waiter);
    if (wait.isOpen && timeout < Infinity) {
      timer = new Command(instance.timerOrder('sundrykit.select', timeout), { settle: onTimeout });
      outbox.add(timer);
    }
    return withdraw;
  }, signal);
}
