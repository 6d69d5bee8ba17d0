/** The rule that a document breaks: a facet by its XSD name, or a rule of structure. */
export type XsdRule =
  | 'type'
  | 'length'
  | 'minLength'
  | 'maxLength'
  | 'pattern'
  | 'enumeration'
  | 'minInclusive'
  | 'maxInclusive'
  | 'minExclusive'
  | 'maxExclusive'
  | 'totalDigits'
  | 'fractionDigits'
  | 'whiteSpace'
  | 'currencyDigits'
  | 'fixed'
  | 'character'
  | 'id'
  | 'idref'
  | 'required'
  | 'minOccurs'
  | 'maxOccurs'
  | 'choice'
  | 'conflict'
  | 'order'
  | 'unknown'
  | 'namespace'
  | 'text'
  | 'nil'
  | 'abstract'
  | 'derivation'
  | 'unique'
  | 'key'
  | 'keyref'
  | 'entity'
  | 'iban'
  | 'total'
  | 'unsupported';

/** One way in which a form is not valid. */
export interface FormError<Rule extends string = string> {
  /** Where, such as `/Document/CstmrCdtTrfInitn/PmtInf[2]/ReqdExctnDt`. Indexes start at 1. */
  readonly path: string;
  /** The rule that is broken. */
  readonly rule: Rule;
  /** The rule in English, to be read after the field's name. */
  readonly message: string;
  /** The rule's limit, pattern or names, for a message of your own. */
  readonly expected?: string;
  /** In a form on a page, a value that would do. */
  readonly example?: string;
  /** The line in the XML that was loaded. For something missing, it is its parent's. */
  readonly line?: number;
}

export type XsdError = FormError<XsdRule>;

/** An error that has no place yet. */
export type Fault = Pick<XsdError, 'rule' | 'message' | 'expected'>;

const MESSAGES: Readonly<Record<XsdRule, string>> = {
  type: 'must be {}',
  length: 'must have a length of {}',
  minLength: 'must have a length of at least {}',
  maxLength: 'must have a length of at most {}',
  pattern: 'must match the pattern {}',
  enumeration: 'must be one of {}',
  minInclusive: 'must be at least {}',
  maxInclusive: 'must be at most {}',
  minExclusive: 'must be above {}',
  maxExclusive: 'must be below {}',
  totalDigits: 'must have at most {} digits',
  fractionDigits: 'must have at most {} decimal places',
  whiteSpace: 'must have no white space around it',
  currencyDigits: 'must have at most {} decimal places in this currency',
  fixed: 'must be {}',
  character: 'has the character {}, which XML cannot hold',
  id: 'repeats an ID that is already used',
  idref: 'names the ID {}, which nothing has',
  required: 'is required',
  minOccurs: 'is required',
  maxOccurs: 'is one too many: the limit is {}',
  choice: 'needs one of {}',
  conflict: 'cannot be used together with {}',
  order: 'is out of order',
  unknown: 'is not in the schema here',
  namespace: 'must be in the namespace "{}"',
  text: 'cannot hold text',
  nil: 'can be nil only where the schema allows it, and with no content',
  abstract: 'is abstract, so it must be {}',
  derivation: 'must name {}',
  unique: 'repeats the value {}, which must be unique',
  key: 'needs one value for {}, which identifies it',
  keyref: 'refers to {}, which nothing has as its key',
  entity: 'names the entity {}, which the DOCTYPE does not declare',
  iban: 'has a typing mistake: its check digits do not fit the rest',
  total: 'must be {}, to agree with the transactions',
  unsupported: 'uses {}, which is not supported',
};

export function fault(rule: XsdRule, expected?: string | number): Fault {
  if (expected === undefined) return { rule, message: MESSAGES[rule] };
  const text = String(expected);
  return { rule, message: MESSAGES[rule].replace('{}', () => text), expected: text };
}
