// The currencies whose minor unit in ISO 4217 is not a hundredth. Metals and units of account have none.
const EXCEPTIONS = [
  [0, 'BIF CLP DJF GNF ISK JPY KMF KRW PYG RWF UGX UYI VND VUV XAF XOF XPF'],
  [3, 'BHD IQD JOD KWD LYD OMR TND'],
  [4, 'CLF UYW'],
  [Infinity, 'XAG XAU XBA XBB XBC XBD XDR XPD XPT XSU XTS XUA XXX'],
] as const;

/** The decimal places that an amount in a currency may have. */
export function currencyDigits(code: string): number {
  return EXCEPTIONS.find(([, codes]) => code.length === 3 && codes.includes(code))?.[0] ?? 2;
}
