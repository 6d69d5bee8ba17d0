// Rewrites the API report of each entry in docs/api. With --check, fails where one is out of date.
// Either way it fails on a public name that has no TSDoc, a type that holds `any`, or one that no
// entry exports.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { CompilerState, Extractor, ExtractorConfig } from '@microsoft/api-extractor';
import { entries } from './entries.mjs';

const declarations = (folder) => resolve('.cache/compiled', folder, 'index.d.ts');

const configs = entries.map(({ folder, name }) => {
  const configObjectFullPath = resolve('api-extractor.json');
  const configObject = ExtractorConfig.loadFile(configObjectFullPath);
  configObject.mainEntryPointFilePath = declarations(folder);
  configObject.apiReport.reportFileName = name;
  const packageJsonFullPath = resolve('package.json');
  return ExtractorConfig.prepare({ configObject, configObjectFullPath, packageJsonFullPath });
});

const compilerState = CompilerState.create(configs[0], {
  additionalEntryPoints: entries.map(({ folder }) => declarations(folder)),
});

const borrowed = new Set();
const exported = new Set();

for (const [index, config] of configs.entries()) {
  const { succeeded, warningCount } = Extractor.invoke(config, {
    compilerState,
    localBuild: !process.argv.includes('--check'),
    messageCallback(message) {
      if (message.messageId === 'ae-forgotten-export') borrowed.add(message.text.split('"')[1]);
      message.handled = message.logLevel === 'info' || message.logLevel === 'verbose';
    },
  });
  const file = `${entries[index].name}.api.md`;
  const report = readFileSync(resolve('.cache/api', file), 'utf8');
  for (const [, name] of report.matchAll(/^export (?:interface|type|class) (\w+)/gm))
    exported.add(name);
  const faults = report.match(/^.*\(undocumented\)\n.*|^[^/\n]*[:<|,=>] ?any\b(?!\().*/gm) ?? [];
  for (const fault of faults) console.error(`${file}: no TSDoc, or an \`any\`:\n${fault}`);
  if (!succeeded || faults.length > 0) process.exitCode = 1;
  if (!succeeded && warningCount > 0) console.error('`npm run api` rewrites the reports.');
}

for (const name of borrowed) {
  if (exported.has(name)) continue;
  console.error(`${name} is part of a public type, but no entry exports it.`);
  process.exitCode = 1;
}
