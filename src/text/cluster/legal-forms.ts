// The words that say what kind of firm a name is, and so little about which. All are folded, with
// initials joined.

/** In scripts without spaces, or in brackets. */
export const ATTACHED_FORMS =
  /(?:株式|有限|合同|合資|合名)会社|株式會社|(?:一般|公益)?(?:社団|財団)法人|(?:股份)?有限(?:责任|責任)?公司|주식회사|유한회사|\([株有주유]\)|บริษัท|จํากัด|\(มหาชน\)/g;

const PHRASES = [
  'gesellschaft mit beschrankter haftung',
  'societe (?:anonyme|a responsabilite limitee|par actions simplifiee)',
  'sociedade? (?:anonima|limitada)',
  'societa per azioni',
  '(?:naamloze|besloten) vennootschap',
  'kabushiki ?[gk]aisha',
  'sp(?:olka)? (?:z ?oo|z ograniczona odpowiedzialnoscia|akcyjna)',
  '(?:anonim|limited) sirketi',
  'sa de cv',
  'sdn bhd',
  'cong ty(?: co phan)?',
  'общество с ограниченной ответственностью',
  '(?:(?:открытое|закрытое|публичное) )?акционерное общество',
  'בע ?מ',
];

const WORDS = [
  'co company corp corporation inc incorporated limited llc llp lp ltd plc pte pty pvt bhd tbk tnhh',
  'ag aktiengesellschaft gmbh mbh kg kgaa ohg gbr ug bv bvba nv vof',
  'sa sas sarl sprl eurl snc se sl sla slu sp spa srl ltda lda cia eireli',
  'ab aktiebolag aktiebolaget as aps oy oyj ehf kk',
  'sro spol kft zrt nyrt doo uab sti',
  'ооо оао зао пао ао ип тов пат прат оод еоод доо αε επε οε ικε شركة ذمم',
  // Joining words.
  'and the of und et',
];

/** Whole words, in a name whose words have one space between them. */
export const separateForms = (): RegExp =>
  new RegExp(`(?<![^ ])(?:${[...PHRASES, ...WORDS.join(' ').split(' ')].join('|')})(?![^ ])`, 'g');
