/** Whether an IBAN's check digits fit the rest of it, by ISO 7064's MOD 97-10. */
export function hasIbanCheckDigits(iban: string): boolean {
  if (!/^[A-Z]{2}(?!00|01|99)\d\d[A-Z\d]+$/i.test(iban)) return false;
  let remainder = 0;
  for (const character of iban.slice(4) + iban.slice(0, 4)) {
    const value = parseInt(character, 36);
    remainder = (remainder * (value > 9 ? 100 : 10) + value) % 97;
  }
  return remainder === 1;
}
