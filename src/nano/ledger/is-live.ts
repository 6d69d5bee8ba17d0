import { checkOneOf } from '../../core/checks/check.js';

/** A live run only where the option is exactly true, and not the text "false". */
export function isLive(action: string, { live = false }: { live?: boolean }): boolean {
  checkOneOf(action, { live }, [true, false]);
  return live;
}
