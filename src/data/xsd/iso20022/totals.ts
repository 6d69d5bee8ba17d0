// The counts and control sums of ISO 20022's payment messages.
import type { XsdDocument } from '../document/document.js';
import { isBlank, type Node } from '../document/node.js';
import { stepOf } from '../document/path.js';
import { fault, type XsdError } from '../fault.js';
import { fieldNamed, type Type } from '../model/model.js';
import { formatDecimal, parseDecimal, sumDecimals } from '../values/decimal.js';

interface Total {
  readonly path: string;
  readonly value: string;
  /** The element, if the document has it. */
  readonly node?: Node;
}

const TRANSACTIONS = ['CdtTrfTxInf', 'DrctDbtTxInf', 'CdtTrfTx', 'TxInf'];
const SETTLED = ['IntrBkSttlmAmt', 'RtrdIntrBkSttlmAmt', 'RvsdIntrBkSttlmAmt'];
const AMOUNTS = [...SETTLED, 'InstdAmt', 'Amt/InstdAmt', 'Amt/EqvtAmt/Amt'].map((path) =>
  path.split('/'),
);
const SETTLED_TOTALS = SETTLED.map((name) => `Ttl${name}`);

const childOf = (node: Node | undefined, name: string) =>
  node?.children.find((child) => child.name === name && !isBlank(child));
const transactionsIn = (node: Node) =>
  node.children.filter((child) => TRANSACTIONS.includes(child.name) && !isBlank(child));

function amountOf(transaction: Node): string {
  for (const steps of AMOUNTS) {
    const text = steps.reduce<Node | undefined>(childOf, transaction)?.text;
    if (text) return text;
  }
  return '0';
}

/** Whether a path is that of a count or sum which keeps itself right. */
export const isTotal = (path: string, namespace: string): boolean =>
  /:(pain|pacs)\./.test(namespace) &&
  /^\/[^/]+\/[^/]+\/(GrpHdr|PmtInf(\[\d+\])?)\/(NbOfTxs|CtrlSum)$/.test(path);

/** What each count and sum must be. A sum is left out while one of its amounts is no number. */
function totalsOf({ root, field, model }: XsdDocument): Total[] {
  const messageField = field?.type.content.fields[0];
  const message = messageField && childOf(root, messageField.name);
  if (!message) return [];
  const { type } = messageField;
  const hasTransactions = (each?: Type) => TRANSACTIONS.some((name) => fieldNamed(each, name));
  const batchField = fieldNamed(type, 'PmtInf');
  if (!hasTransactions(type) && !hasTransactions(batchField?.type)) return [];
  // Banks ask for these in a customer's message. Between banks, schemes may forbid the optional ones.
  const isInitiation = /:pain\./.test(model.namespace);

  const totals: Total[] = [];
  const add = (
    step: string,
    holder: Node | undefined,
    holderType: Type | undefined,
    transactions: Node[],
  ) => {
    const sum = sumDecimals(transactions.map(amountOf));
    const values = [
      ['NbOfTxs', String(transactions.length)],
      ...['CtrlSum', ...SETTLED_TOTALS].map((name) => [name, sum]),
    ];
    for (const [name, value] of values as [string, string | undefined][]) {
      const [declared, node] = [fieldNamed(holderType, name), childOf(holder, name)];
      const isWanted = node ?? (transactions.length > 0 && (isInitiation || declared?.min));
      if (declared && value && isWanted)
        totals.push({ path: `/${root.name}/${message.name}/${step}/${name}`, value, node });
    }
  };
  const batches = message.children.filter(({ name }) => name === 'PmtInf');
  add(
    'GrpHdr',
    childOf(message, 'GrpHdr'),
    fieldNamed(type, 'GrpHdr')?.type,
    [message, ...batches].flatMap(transactionsIn),
  );
  for (const [i, batch] of batches.entries())
    add(stepOf('PmtInf', i, batchField), batch, batchField?.type, transactionsIn(batch));
  return totals;
}

function isRight({ node, value }: Total): boolean {
  const present = parseDecimal(node?.text.trim() ?? '');
  return present !== undefined && formatDecimal(present) === formatDecimal(parseDecimal(value)!);
}

/** The counts and sums that a document has, and has wrong. */
export function totalErrors(document: XsdDocument): XsdError[] {
  return totalsOf(document)
    .filter((total) => total.node && !isRight(total))
    .map(({ path, value, node }) => ({
      path,
      ...fault('total', value),
      ...(node!.line && { line: node!.line }),
    }));
}

export function updateTotals(document: XsdDocument): void {
  for (const total of totalsOf(document))
    if (!isRight(total)) document.set(total.path, total.value);
}
