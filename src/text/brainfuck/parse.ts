import { limitExceeded } from '../../core/checks/limit.js';
import { badInput } from '../../core/errors/common.js';
import { positionAt } from '../position.js';
import { Block, type Node } from './tree.js';

export interface ParseOptions {
  readonly memorySize: number;
  readonly maxDepth: number;
  readonly maxCommands: number;
}

const ACTION = 'compileBrainfuck';

function unbalanced(source: string, index: number): Error {
  const { line, column } = positionAt(source, index);
  const [bracket, partner] = source[index] === '[' ? '[]' : '][';
  const message = `${ACTION}: the ${bracket} at line ${line}, column ${column} has no matching ${partner}`;
  return badInput('ERR_UNBALANCED_BRACKET', message, { line, column, index });
}

/** The optimised tree of a program. */
export function parse(source: string, { memorySize, maxDepth, maxCommands }: ParseOptions): Node[] {
  const enclosing: { block: Block; index: number }[] = [];
  let block = new Block(memorySize);
  let commands = 0;
  for (let index = 0; index < source.length; index++) {
    const command = source[index];
    if (!'+-<>.,[]'.includes(command)) continue;
    if (++commands > maxCommands) {
      throw limitExceeded(ACTION, {
        what: 'the program',
        option: 'maxCommands',
        limit: maxCommands,
      });
    }
    block.steps++;
    if (command === '+' || command === '-') block.add(command === '+' ? 1 : -1);
    else if (command === '>' || command === '<') block.move(command === '>' ? 1 : -1);
    else if (command === '.' || command === ',') block.transfer(command === '.' ? 'write' : 'read');
    else if (command === '[') {
      if (enclosing.push({ block, index }) > maxDepth) {
        throw limitExceeded(ACTION, {
          what: 'the nesting of loops',
          option: 'maxDepth',
          limit: maxDepth,
        });
      }
      block = new Block(memorySize);
    } else {
      const outer = enclosing.pop()?.block;
      if (!outer) throw unbalanced(source, index);
      outer.loop(block);
      block = outer;
    }
  }
  if (enclosing.length > 0) throw unbalanced(source, enclosing[enclosing.length - 1].index);
  return block.finish();
}
