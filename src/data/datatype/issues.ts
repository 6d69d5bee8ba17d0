// Lists the faults of a value that has failed its test.
import { showValue } from '../../core/checks/check.js';
import { pathOf, type Place } from '../path.js';
import type { CodedIssue, IssueCode, IssueMessage } from './descriptor.js';
import { asDescriptor, type Linked } from './link.js';
import type { Node } from './node.js';

/** Issues past this number are not listed. */
const MAX_ISSUES = 100;

/** One search for faults, as it stands at one descriptor. */
export interface Findings {
  readonly issues: CodedIssue[];
  /** Whether `convert` has tried to read the value, so that text is worth a hint on its form. */
  readonly isConverted: boolean;
  readonly reword?: IssueMessage;
  /** The descriptor whose messages apply. */
  readonly descriptor?: Linked;
}

export function isBlank(value: unknown): boolean {
  if (typeof value !== 'string') return false;
  const first = value.charCodeAt(0);
  return !(first > 32 && first < 127) && !/\S/.test(value);
}

/** A string may be a password, and issues get logged and sent to clients. */
export const got = (value: unknown): string =>
  `got ${typeof value === 'string' ? `a string of length ${value.length}` : showValue(value)}`;

/** Adds an issue as it is. */
export function addIssue({ issues }: Findings, issue: CodedIssue): void {
  if (issues.length < MAX_ISSUES) issues.push(issue);
}

/** Adds an issue, in the user's words if there are any for it. */
export function report(findings: Findings, place: Place, code: IssueCode, message: string): void {
  const { reword, descriptor } = findings;
  const issue = { path: pathOf(place), message, code };
  const own = descriptor!.message;
  const worded =
    (typeof own === 'string' ? own : own?.[code]) ?? reword?.(issue, asDescriptor(descriptor!));
  addIssue(findings, worded === undefined ? issue : { ...issue, message: worded });
}

export function findIssues(node: Node, value: unknown, place: Place, outer: Findings): void {
  if (outer.issues.length >= MAX_ISSUES || node.test(value)) return;
  const findings = node.descriptor ? { ...outer, descriptor: node.descriptor } : outer;
  if (node.explain?.(value, place, findings)) return;
  const isText = findings.isConverted && typeof value === 'string';
  const isMissing = value === undefined || (isText && isBlank(value));
  const hint = isText && node.textForm ? `, written like ${node.textForm}` : '';
  const code = isMissing ? 'missing' : (node.fault?.(value) ?? 'invalid_type');
  report(findings, place, code, `must be ${node.expected}${hint}, ${got(value)}`);
}

/** The code for a size that lies outside its bounds. */
export function sizeFault<Size>(size: Size, low: Size, high: Size): IssueCode | undefined {
  if (size < low) return 'too_small';
  return size > high ? 'too_big' : undefined;
}
