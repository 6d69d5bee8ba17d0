import { readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';

// The user-agent table is generated from this package's data, so no bundle imports it.
const bundledPackages = new Set([resolve('node_modules/user-agents')]);

/** The folder of the library that a module belongs to, if it is not ours. */
export const packageFolder = (id) =>
  /^(?!\0).*\/node_modules\/(@[^/]+\/)?[^/]+/.exec(id.replaceAll(sep, '/'))?.[0];

/** Writes the licence of every library that went into a shipped file. */
export function shipLicences() {
  return {
    name: 'ship-licences',
    writeBundle() {
      for (const id of this.getModuleIds()) {
        if (packageFolder(id)) bundledPackages.add(packageFolder(id));
      }
      const notices = [...bundledPackages].sort().map((folder) => {
        const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json')));
        const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
        const text = file ? readFileSync(join(folder, file), 'utf8') : '';
        return `${name} ${version} (${license})\n\n${text}`;
      });
      writeFileSync('dist/THIRD-PARTY-LICENSES.txt', notices.join(`\n${'-'.repeat(72)}\n\n`));
    },
  };
}
