// A SEPA credit transfer: the schema, its tailoring, and a sample. The schema is the part of
// ISO 20022's pain.001.001.03 that the form uses, and the tailoring fits the whole one too.
{
  const text = (name, max, more = '') =>
    `<element name="${name}" ${more}><simpleType><restriction base="string">
      <minLength value="1"/><maxLength value="${max}"/>
    </restriction></simpleType></element>`;
  const pattern = (name, value) =>
    `<simpleType name="${name}"><restriction base="string"><pattern value="${value}"/></restriction></simpleType>`;
  const section = (name, content, more = '') =>
    `<element name="${name}" ${more}><complexType><sequence>${content}</sequence></complexType></element>`;
  const code = (name, values, more = '') =>
    `<element name="${name}" ${more}><simpleType><restriction base="string">
      ${values.map((value) => `<enumeration value="${value}"/>`).join('')}
    </restriction></simpleType></element>`;
  const OPTIONAL = 'minOccurs="0"';
  const MANY = 'maxOccurs="unbounded"';

  const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"
    xmlns:p="urn:iso:std:iso:20022:tech:xsd:pain.001.001.03"
    targetNamespace="urn:iso:std:iso:20022:tech:xsd:pain.001.001.03">
    ${section('Document', '<element name="CstmrCdtTrfInitn" type="p:Initiation"/>')}
    <complexType name="Initiation"><sequence>
      <element name="GrpHdr" type="p:Header"/>
      <element name="PmtInf" type="p:Batch" ${MANY}/>
    </sequence></complexType>
    <complexType name="Header"><sequence>
      ${text('MsgId', 35)}
      <element name="CreDtTm" type="dateTime"/>
      <element name="NbOfTxs" type="p:Count"/>
      <element name="CtrlSum" type="decimal" ${OPTIONAL}/>
      <element name="InitgPty" type="p:Party"/>
    </sequence></complexType>
    <complexType name="Batch"><sequence>
      ${text('PmtInfId', 35)}
      ${code('PmtMtd', ['CHK', 'TRF', 'TRA'])}
      <element name="BtchBookg" type="boolean" ${OPTIONAL}/>
      <element name="NbOfTxs" type="p:Count" ${OPTIONAL}/>
      <element name="CtrlSum" type="decimal" ${OPTIONAL}/>
      ${section('PmtTpInf', section('SvcLvl', text('Cd', 4), OPTIONAL), OPTIONAL)}
      <element name="ReqdExctnDt" type="date"/>
      <element name="Dbtr" type="p:Party"/>
      <element name="DbtrAcct" type="p:Account"/>
      <element name="DbtrAgt" type="p:Bank"/>
      ${code('ChrgBr', ['DEBT', 'CRED', 'SHAR', 'SLEV'], OPTIONAL)}
      <element name="CdtTrfTxInf" type="p:Transfer" ${MANY}/>
    </sequence></complexType>
    <complexType name="Transfer"><sequence>
      ${section('PmtId', text('InstrId', 35, OPTIONAL) + text('EndToEndId', 35))}
      ${section('Amt', '<element name="InstdAmt" type="p:Amount"/>')}
      <element name="CdtrAgt" type="p:Bank" ${OPTIONAL}/>
      <element name="Cdtr" type="p:Party" ${OPTIONAL}/>
      <element name="CdtrAcct" type="p:Account" ${OPTIONAL}/>
      ${section('RmtInf', text('Ustrd', 140, `${OPTIONAL} ${MANY}`), OPTIONAL)}
    </sequence></complexType>
    <complexType name="Party"><sequence>
      ${text('Nm', 140, OPTIONAL)}
      <element name="PstlAdr" type="p:Address" ${OPTIONAL}/>
    </sequence></complexType>
    <complexType name="Address"><sequence>
      ${text('StrtNm', 70, OPTIONAL)}${text('PstCd', 16, OPTIONAL)}${text('TwnNm', 35, OPTIONAL)}
      <element name="Ctry" type="p:CountryCode" ${OPTIONAL}/>
    </sequence></complexType>
    <complexType name="Account"><sequence>
      ${section('Id', '<element name="IBAN" type="p:IBAN"/>')}
    </sequence></complexType>
    <complexType name="Bank"><sequence>
      ${section('FinInstnId', `<element name="BIC" type="p:BIC" ${OPTIONAL}/>`)}
    </sequence></complexType>
    <complexType name="Amount"><simpleContent><extension base="p:Sum">
      <attribute name="Ccy" type="p:CurrencyCode" use="required"/>
    </extension></simpleContent></complexType>
    <simpleType name="Sum"><restriction base="decimal">
      <minInclusive value="0"/><fractionDigits value="5"/><totalDigits value="18"/>
    </restriction></simpleType>
    ${pattern('Count', '[0-9]{1,15}')}
    ${pattern('CountryCode', '[A-Z]{2}')}
    ${pattern('CurrencyCode', '[A-Z]{3}')}
    ${pattern('IBAN', '[A-Z]{2}[0-9]{2}[a-zA-Z0-9]{1,30}')}
    ${pattern('BIC', '[A-Z]{6}[A-Z2-9][A-NP-Z0-9]([A-Z0-9]{3})?')}
  </schema>`;

  const TRANSFER = 'PmtInf/CdtTrfTxInf';
  const tailoring = {
    layout: [
      {
        title: 'Pay from',
        fields: [
          'PmtInf/Dbtr/Nm',
          'PmtInf/DbtrAcct/Id/IBAN',
          'PmtInf/DbtrAgt/FinInstnId/BIC',
          'PmtInf/ReqdExctnDt',
        ],
      },
      {
        title: 'Payment',
        repeat: TRANSFER,
        fields: [
          `${TRANSFER}/Cdtr/Nm`,
          `${TRANSFER}/CdtrAcct/Id/IBAN`,
          `${TRANSFER}/CdtrAgt/FinInstnId/BIC`,
          `${TRANSFER}/Amt/InstdAmt`,
          `${TRANSFER}/RmtInf/Ustrd`,
          `${TRANSFER}/PmtId/EndToEndId`,
        ],
      },
      { title: 'In all', fields: ['GrpHdr/NbOfTxs', 'GrpHdr/CtrlSum'] },
    ],
    fields: {
      'GrpHdr/MsgId': { preset: { make: 'id' } },
      'GrpHdr/CreDtTm': { compute: { make: 'now' } },
      'GrpHdr/NbOfTxs': { label: 'Payments' },
      'GrpHdr/CtrlSum': { label: 'Total in euros' },
      'GrpHdr/InitgPty/Nm': { compute: { copy: 'PmtInf/Dbtr/Nm' } },
      'PmtInf/PmtInfId': { preset: { make: 'id' } },
      'PmtInf/PmtMtd': { preset: 'TRF' },
      'PmtInf/PmtTpInf/SvcLvl/Cd': { preset: 'SEPA' },
      'PmtInf/ChrgBr': { preset: 'SLEV' },
      'PmtInf/ReqdExctnDt': { label: 'Pay on', preset: { make: 'today' } },
      'PmtInf/Dbtr/Nm': { label: 'Account holder', required: true },
      'PmtInf/DbtrAgt/FinInstnId/BIC': { required: true },
      [`${TRANSFER}/Cdtr/Nm`]: { label: 'Payee', required: true },
      [`${TRANSFER}/CdtrAcct/Id/IBAN`]: { required: true },
      [`${TRANSFER}/Amt/InstdAmt`]: { label: 'Amount in euros' },
      [`${TRANSFER}/Amt/InstdAmt/@Ccy`]: { preset: 'EUR', hidden: true },
      [`${TRANSFER}/RmtInf/Ustrd`]: { label: 'Message to the payee' },
      [`${TRANSFER}/PmtId/EndToEndId`]: { label: 'Your reference', preset: 'NOTPROVIDED' },
    },
  };

  const sample = {
    'PmtInf/Dbtr/Nm': 'Müller & Söhne',
    'PmtInf/DbtrAcct/Id/IBAN': 'DE89370400440532013000',
    'PmtInf/DbtrAgt/FinInstnId/BIC': 'COBADEFFXXX',
    [`${TRANSFER}/Cdtr/Nm`]: 'Lampes Dupont',
    [`${TRANSFER}/CdtrAcct/Id/IBAN`]: 'FR1420041010050500013M02606',
    [`${TRANSFER}/Amt/InstdAmt`]: '1234.50',
    [`${TRANSFER}/RmtInf/Ustrd`]: 'Invoice 2026-08',
  };

  const options = { totals: true, ibanDigits: true, currencyDigits: true };
  globalThis.creditTransfer = { schema, options, tailoring, sample };
}
