export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

/** What may start a name, without the colon, for a character class with the `u` flag. */
export const NAME_START =
  'A-Z_a-z\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u200c-\\u200d\\u2070-\\u218f' +
  '\\u2c00-\\u2fef\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufffd\\u{10000}-\\u{effff}';

/** What may continue a name. */
export const NAME_PART = `\\u0300-\\u036f${NAME_START}\\-.0-9\\xb7\\u203f\\u2040`;
export const LOCAL_NAME = /* @__PURE__ */ new RegExp(`^[${NAME_START}][${NAME_PART}]*$`, 'u');

export interface QualifiedName {
  readonly namespace: string;
  readonly name: string;
}

export const isSameName = (a: QualifiedName, b: QualifiedName): boolean =>
  a.name === b.name && a.namespace === b.namespace;

/** A name as `{namespace}name`, which needs no prefix. */
export const expandedName = ({ namespace, name }: QualifiedName): string => `{${namespace}}${name}`;

export function parseExpandedName(text: string): QualifiedName | undefined {
  const [, namespace, name] = /^\{(.*)\}(.*)$/s.exec(text) ?? [];
  return name && LOCAL_NAME.test(name) ? { namespace, name } : undefined;
}

/** The two parts of `prefix:name` or `name`, if it is either. */
export function splitName(written: string): { prefix: string; name: string } | undefined {
  const colon = written.indexOf(':');
  const prefix = colon < 0 ? '' : written.slice(0, colon);
  const name = written.slice(colon + 1);
  return LOCAL_NAME.test(name) && (colon < 0 || LOCAL_NAME.test(prefix))
    ? { prefix, name }
    : undefined;
}

/**
 * The engine's one copy of a string, as it keeps for the names of properties. That compares at
 * once, and unlike a slice it does not keep alive the chunk that it was cut from.
 */
export const interned = (text: string): string => Object.keys({ [text]: 0 })[0];
