import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createRng } from 'sundrykit';
import { sweepWallet } from 'sundrykit/network/nano';
import { expect, test } from 'vitest';
import { root } from '../support/processes.js';
import { password, setUp } from './support.js';

test(
  '500 transfers with dropped replies, false balances and kills keep the total exact',
  { timeout: 900_000 },
  async () => {
    const { ledger, wallet, accounts, options, funds, worth, sends } = await setUp({ count: 6 });
    const rng = createRng('faults');
    const faults = { kills: 0, drops: 0, lies: 0 };
    const unrecorded = [];
    let child;

    const kill = () => void (faults.kills++, child.kill('SIGKILL'));
    const falseBalance = (reply) =>
      JSON.parse(
        JSON.stringify(reply).replace(
          /"balance":"\d+"/,
          `"balance":"${rng.bigint(0n, 2n * funds)}"`,
        ),
      );
    ledger.intercept = (request, answer) => {
      const isBlock = request.action === 'process';
      if (isBlock && !readFileSync(`${wallet.path}.run`, 'utf8').includes(request.block.signature))
        unrecorded.push(request);
      if (sends().length >= 500) return kill();
      const draw = rng.float() / (isBlock ? 8 : 1);
      // Half of the faults come after the ledger has acted.
      const reply = draw >= 0.012 || rng.int(0, 1) ? answer() : undefined;
      if (draw < 0.002) return kill();
      if (draw < 0.012) return void faults.drops++;
      if (rng.float() > 0.02 || !/^(account|block)/.test(request.action)) return reply;
      faults.lies++;
      return falseBalance(reply);
    };

    const program = `import { openWallet, runNoise } from 'sundrykit/network/nano';
    const wallet = await openWallet(${JSON.stringify(wallet.path)}, ${JSON.stringify({ password })});
    await runNoise(wallet, { ...${JSON.stringify({ ...options, target: undefined })}, target: ${options.target}n });`;
    while (sends().length < 500) {
      child = spawn(process.execPath, ['--input-type=module', '--eval', program], {
        cwd: root,
        stdio: 'inherit',
      });
      expect(await once(child, 'exit')).toEqual([null, 'SIGKILL']);
      expect(worth()).toBe(funds);
    }

    ledger.intercept = (_, answer) => answer();
    await sweepWallet(wallet, options);
    expect([ledger.balanceOf(accounts[0].address), ledger.unreceived.size, unrecorded]).toEqual([
      funds,
      0,
      [],
    ]);
    // A second block for one send would be a fork, which the ledger would not have taken.
    expect(sends().filter(([hash]) => !ledger.blocks.has(hash))).toEqual([]);
    expect(Math.min(...Object.values(faults))).toBeGreaterThan(10);
  },
);
