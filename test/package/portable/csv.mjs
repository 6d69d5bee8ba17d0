export default async function ({ data }) {
  const { formatCsv, parseCsv, parseCsvStream } = data.csv;
  const sheet = `Titel\n\nOrt;Tag;Betrag\n${'K\xf6ln;13.02.2024;"1.234,5"\n'.repeat(250)}x`;
  const bytes = Uint8Array.from(sheet, (character) => character.charCodeAt(0));
  const { rows, dialect, problemCount } = parseCsv(bytes, { inferTypes: true });
  const streamed = [];
  for await (const row of parseCsvStream(new Blob([bytes]))) streamed.push(row);
  const written = formatCsv(rows.slice(-2), { locale: 'de-DE' });
  return [dialect, problemCount, streamed.slice(-2), written];
}
