import { checkLimit, invalidArgument } from '../../../core/checks/check.js';
import { limitExceeded } from '../../../core/checks/limit.js';
import type { Bytes } from '../../../core/values/bytes.js';
import { isPromise } from '../../../core/values/kind.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../xml/names.js';
import { decodeXml } from '../../xml/options.js';
import type { ParseXsdOptions } from './options.js';
import { actionFor, readSchemaFile, type XsdNode } from './source.js';

const XML_ATTRIBUTES = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang"><simpleType><union memberTypes="language">
    <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
  </union></simpleType></attribute>
  <attribute name="space"><simpleType><restriction base="NCName">
    <enumeration value="default"/><enumeration value="preserve"/>
  </restriction></simpleType></attribute>
  <attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

function joinLocation(base: string, location: string): string {
  if (/^([a-z][\w+.-]*:|\/)/i.test(location)) return location;
  const steps = base.split('/').slice(0, -1);
  for (const step of location.split(/[/\\]/)) {
    if (step === '..' && (steps.at(-1) ?? '..') !== '..') steps.pop();
    else if (step !== '.') steps.push(step);
  }
  return steps.join('/');
}

export const isFileLink = ({ tag }: XsdNode): boolean =>
  tag === 'include' || tag === 'import' || tag === 'redefine';

/** The first file of a schema, and every file that it leads to. */
export class SchemaFiles {
  readonly roots: XsdNode[];
  /** The file that each include, import and redefine names. */
  readonly targets = new Map<XsdNode, XsdNode>();
  /** The links whose files were not given. */
  readonly missing: {
    readonly node: XsdNode;
    readonly namespace: string;
    readonly reason: string;
  }[] = [];
  private readonly byRequest = new Map<string, XsdNode | undefined>();
  private readonly mainText: string;

  constructor(
    input: string | Bytes,
    private readonly options: ParseXsdOptions,
  ) {
    const { maxFiles = 1000 } = options;
    checkLimit('parseXsd', { maxFiles });
    this.mainText = decodeXml('parseXsd', input, options);
    this.roots = [readSchemaFile(this.mainText, { location: '' }, options)];
    for (const root of this.roots) {
      for (const node of root.children.filter(isFileLink)) {
        this.follow(node);
        if (this.roots.length <= maxFiles) continue;
        throw limitExceeded('parseXsd', {
          what: 'the number of files',
          option: 'maxFiles',
          limit: maxFiles,
        });
      }
    }
  }

  private follow(node: XsdNode): void {
    const { file } = node;
    const isImport = node.tag === 'import';
    const schemaLocation = isImport
      ? node.attributes.schemaLocation
      : node.required('schemaLocation');
    const namespace = isImport ? (node.attributes.namespace ?? '') : file.namespace;
    if (isImport) {
      if (namespace === (file.defaults.targetNamespace ?? '') || node.attributes.namespace === '')
        node.forbid("xs:import must name another namespace than the file's own; use xs:include");
      file.imported.add(namespace);
    }
    const location = schemaLocation ? joinLocation(file.location, schemaLocation) : namespace;
    const key = namespace === XML_NAMESPACE ? namespace : `${namespace} ${location}`;
    if (!this.byRequest.has(key)) this.byRequest.set(key, this.fetch(node, location, namespace));
    const target = this.byRequest.get(key);
    if (target) this.targets.set(node, target);
  }

  private fetch(node: XsdNode, location: string, namespace: string): XsdNode | undefined {
    const { options } = this;
    const { schemaLocation } = node.attributes;
    const input =
      namespace === XML_NAMESPACE && node.tag === 'import'
        ? XML_ATTRIBUTES
        : options.resolve?.(location, { schemaLocation, namespace, base: node.file.location });
    if (isPromise(input)) throw invalidArgument('parseXsd', 'resolve must not be async', input);
    if (input == null) {
      // Another file may declare what an import without a location needs.
      const reason = `xs:${node.tag} needs ${location}, which the resolve option did not give`;
      if (schemaLocation) this.missing.push({ node, namespace, reason });
      return undefined;
    }
    const text = decodeXml(actionFor(location), input, options);
    // The first file has no location, so a circle of includes would read it a second time.
    const [main] = this.roots;
    if (text === this.mainText && main.file.namespace === namespace) return main;
    const includer = node.tag === 'import' ? undefined : namespace;
    const root = readSchemaFile(text, { location, includer }, options);
    if (root.file.namespace !== namespace)
      throw node.invalid(
        `${location} must have the namespace "${namespace}", got "${root.file.namespace}"`,
      );
    this.roots.push(root);
    return root;
  }
}
