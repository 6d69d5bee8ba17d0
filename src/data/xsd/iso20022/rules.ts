// Rules of ISO 20022 values that no XSD can say.
import { getOwn } from '../../../core/values/record.js';
import type { XmlTag } from '../../xml/tree.js';
import type { XsdCheckOptions } from '../api.js';
import { fault, type Fault } from '../fault.js';
import { parseDecimal } from '../values/decimal.js';
import type { SimpleType } from '../values/simple-type.js';
import { collapse } from '../values/white-space.js';
import { currencyDigits } from './currency.js';
import { hasIbanCheckDigits } from './iban.js';

/** A further check of an element's text, which its type has accepted. */
export type ValueRule = (tag: XmlTag, type: SimpleType, text: string) => Fault | undefined;

export const isIban = (name: string, { source }: SimpleType): boolean =>
  name === 'IBAN' || Boolean(source.typeName?.startsWith('IBAN'));

const ibanRule: ValueRule = ({ name }, type, text) =>
  isIban(name, type) && !hasIbanCheckDigits(collapse(text)) ? fault('iban') : undefined;

const currencyRule =
  (own: Readonly<Record<string, number>>): ValueRule =>
  ({ attributes }, type, text) => {
    const code = type.base === 'decimal' && attributes.find(({ name }) => name === 'Ccy')?.value;
    if (!code) return undefined;
    const digits = getOwn(own, code) ?? currencyDigits(code);
    return parseDecimal(collapse(text))!.fraction.length > digits
      ? fault('currencyDigits', digits)
      : undefined;
  };

/** The rules that some options ask for. */
export function valueRules({ currencyDigits: digits, ibanDigits }: XsdCheckOptions): ValueRule[] {
  return [
    ...(digits ? [currencyRule(digits === true ? {} : digits)] : []),
    ...(ibanDigits ? [ibanRule] : []),
  ];
}
