// Compares a released API report with today's. What reads the same in both needs no more thought.
// For the rest it writes TypeScript that compiles only if the released signature is still served.
// The names in such a signature stand for today's types, which are compared in their own turn.
import ts from 'typescript';

/** Programs write values of these types, so the types may only widen. They read all others. */
const WRITTEN_BY_PROGRAMS =
  /(Options|Params|Config|Descriptor|Schemas|Like|Translations|^Rng|^Closable)$/;

const textOf = (node) => node.getText().replace(/\s+/g, ' ').replace(/_2\b/g, '');
const listOf = (nodes) => (nodes ?? []).map(textOf).join(', ');
const angled = (list) => (list ? `<${list}>` : '');
const hasModifier = (node, kind) => node.modifiers?.some((modifier) => modifier.kind === kind);
const isStatic = (node) => hasModifier(node, ts.SyntaxKind.StaticKeyword);
const signatureOf = (node) => `${angled(listOf(node.typeParameters))}(${listOf(node.parameters)})`;

/** A report's declarations by name. A function has one for each overload. */
function declarationsOf(report) {
  const code = /```ts\n([^]*)```/.exec(report)[1];
  const file = ts.createSourceFile('report.ts', code, ts.ScriptTarget.Latest, true);
  const byName = new Map();
  for (const statement of file.statements) {
    const node = statement.declarationList?.declarations[0] ?? statement;
    if (node.name) byName.set(textOf(node.name), [...(byName.get(textOf(node.name)) ?? []), node]);
  }
  return byName;
}

/** A body of code in which the declaration's type parameters, and `now`, a value of it, exist. */
function inScopeOf(declaration, body) {
  const parameters = declaration.typeParameters ?? [];
  const type = `${textOf(declaration.name)}${angled(listOf(parameters.map(({ name }) => name)))}`;
  return `(function ${angled(listOf(parameters))}(now: ${type}) { ${body} });`;
}

function memberClaim(owner, member) {
  const name = textOf(owner.name);
  if (ts.isConstructorDeclaration(member)) {
    return inScopeOf(owner, `const old: new ${signatureOf(member)} => unknown = entry.${name};`);
  }
  // Written as a property, a method has its parameters compared strictly.
  const written =
    ts.isMethodSignature(member) || ts.isMethodDeclaration(member)
      ? `${textOf(member.name)}${member.questionToken ? '?' : ''}: ${signatureOf(member)} => ${textOf(member.type)}`
      : textOf(member).replace(/^(static|abstract) /, '');
  const old = `{ ${written.replace(/=> this$/, '=> typeof now')} }`;
  if (isStatic(member)) return `{ const old: ${old} = entry.${name}; }`;
  const isKept = `const kept: keyof typeof now = null as unknown as keyof ${old};`;
  if (!WRITTEN_BY_PROGRAMS.test(name) || ts.isMethodSignature(member)) {
    return inScopeOf(owner, `${isKept} const old: ${old} = now;`);
  }
  const accepts = `const given: Pick<typeof now, keyof ${old}> = null as unknown as ${old};`;
  return inScopeOf(owner, `${isKept} ${accepts}`);
}

function* memberClaims(released, current) {
  const name = textOf(released.name);
  const currentTexts = (current.members ?? []).map(textOf);
  for (const member of released.members) {
    if (currentTexts.includes(textOf(member))) continue;
    yield { about: `${name}: ${textOf(member)}`, code: memberClaim(released, member) };
  }
  for (const base of released.heritageClauses?.flatMap(({ types }) => types) ?? []) {
    if (listOf(current.heritageClauses).includes(textOf(base))) continue;
    const code = inScopeOf(released, `const base: ${textOf(base)} = now;`);
    yield { about: `${name} extends ${textOf(base)}`, code };
  }
  if (!WRITTEN_BY_PROGRAMS.test(name)) return;
  const releasedNames = released.members.map((member) => member.name && textOf(member.name));
  for (const member of current.members ?? []) {
    if (!member.name || member.questionToken || releasedNames.includes(textOf(member.name)))
      continue;
    yield { about: `${name} now requires ${textOf(member.name)}` };
  }
}

function declarationCode(node) {
  const name = textOf(node.name);
  if (ts.isFunctionDeclaration(node)) {
    return `{ const old: ${signatureOf(node)} => ${textOf(node.type)} = entry.${name}; }`;
  }
  if (ts.isTypeAliasDeclaration(node)) {
    return inScopeOf(node, `now = null as unknown as (${textOf(node.type)});`);
  }
  const type = node.type ? textOf(node.type) : `typeof entry.${name}`;
  return `{ const old: ${type} = entry.${name}; }`;
}

/** What must hold for the released report to be served. A claim without `code` has failed. */
export function* claimsOf(releasedReport, currentReport) {
  const currentByName = declarationsOf(currentReport);
  for (const [name, nodes] of declarationsOf(releasedReport)) {
    const current = currentByName.get(name);
    for (const node of nodes) {
      if (!current) yield { about: `${name} is gone` };
      else if (current.map(textOf).includes(textOf(node))) continue;
      else if (node.members) {
        yield* memberClaims(node, current.find(({ kind }) => kind === node.kind) ?? current[0]);
      } else yield { about: textOf(node), code: declarationCode(node) };
    }
  }
}

/** The names of the types that a report declares. */
export function typeNamesOf(report) {
  const isType = (node) => node.members || ts.isTypeAliasDeclaration(node);
  return [...declarationsOf(report)]
    .filter(([, nodes]) => nodes.some(isType))
    .map(([name]) => name);
}
