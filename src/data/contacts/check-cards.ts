import { invalidArgument } from '../../core/checks/check.js';
import { isRecord } from '../../core/values/record.js';
import type { VCard } from '../vcard/types.js';

const LISTS = ['phones', 'emails', 'addresses', 'customProperties'] as const;

export function checkCards(action: string, cards: readonly VCard[]): void {
  if (!Array.isArray(cards)) throw invalidArgument(action, 'cards must be an array', cards);
  for (let i = 0; i < cards.length; i++) {
    const card: unknown = cards[i];
    if (!isRecord(card) || typeof card.formattedName !== 'string') {
      throw invalidArgument(action, `cards[${i}] must be a card with a formattedName`, card);
    }
    for (const key of LISTS) {
      const list = card[key];
      if (list == null || (Array.isArray(list) && list.every(isRecord))) continue;
      throw invalidArgument(action, `cards[${i}].${key} must be a list of objects`, list);
    }
  }
}
