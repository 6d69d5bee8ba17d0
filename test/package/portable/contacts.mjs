export default async function ({ data }) {
  const { findDuplicateContacts, mergeContacts, readContacts } = data.contacts;
  const cards = [
    ...readContacts('Name;Phone;Country\nBob Müller;020 7946 0000;GB\nRobert Mueller;555 0100;'),
    ...readContacts('BEGIN:VCARD\nFN:Robert Müller\nTEL:+44 20 7946 0000\nEND:VCARD'),
  ];
  const groups = await findDuplicateContacts(cards, { region: 'GB' });
  return [groups, data.formatVCard(mergeContacts(cards, { region: 'GB' }))];
}
