/* global Sundrykit, creditTransfer */
const form = document.querySelector('form');
const editor = document.querySelector('sundry-form');
const [xsdInput, xmlInput, view, problem, summary] = [
  'xsd',
  'xml',
  'view',
  'problem',
  'status',
].map((id) => document.getElementById(id));
let fileName = 'credit-transfer.xml';

/** Calls `open` with the bytes of the chosen files by name, and shows what goes wrong. */
function onFiles(input, open) {
  input.addEventListener('change', async () => {
    if (input.files.length === 0) return;
    try {
      const read = async (file) => [file.name, await file.arrayBuffer()];
      open(new Map(await Promise.all([...input.files].map(read))));
      problem.textContent = '';
    } catch (error) {
      problem.textContent = error.message;
    }
  });
}

/** Of several files, the main one is the one that needs the most others. */
function readSchema(files) {
  const attempts = [...files].map(([name, bytes]) => {
    const used = new Set();
    const resolve = (location) => {
      used.add(location);
      return files.get(location.split('/').pop());
    };
    try {
      const isJson = name.toLowerCase().endsWith('.json');
      const schema = isJson
        ? JSON.parse(Sundrykit.text.decodeText(bytes).text)
        : Sundrykit.data.xsd.parseXsd(bytes, { resolve });
      return { used, schema };
    } catch (error) {
      return { used, error };
    }
  });
  const [main] = attempts.sort((a, b) => b.used.size - a.used.size);
  if (main.error) throw main.error;
  return main.schema;
}

function showStatus() {
  summary.textContent = editor.api.isValid() ? 'Valid' : 'Not valid yet';
}

function showView() {
  editor.tailoring = view.value === 'tailored' ? creditTransfer.tailoring : { view: view.value };
}

function openSample() {
  editor.options = creditTransfer.options;
  editor.schema = creditTransfer.schema;
  showView();
  for (const [path, value] of Object.entries(creditTransfer.sample)) editor.api.set(path, value);
}

view.addEventListener('change', showView);

onFiles(xsdInput, (files) => {
  const schema = readSchema(files);
  // The tailoring is for the sample's schema alone.
  view.options[0].disabled = true;
  if (view.value === 'tailored') view.value = 'needed';
  showView();
  editor.options = { ...creditTransfer.options, currencyDigits: false, keepLayout: true };
  editor.schema = schema;
  fileName = 'document.xml';
  xmlInput.value = '';
});

onFiles(xmlInput, (files) => {
  const [[name, bytes]] = files;
  editor.api.loadXml(bytes);
  fileName = name;
  editor.checkValidity();
});

editor.addEventListener('ready', showStatus);
editor.addEventListener('change', showStatus);

form.addEventListener('submit', (event) => {
  event.preventDefault();
  const href = URL.createObjectURL(new Blob([editor.api.toXml()], { type: 'application/xml' }));
  Object.assign(document.createElement('a'), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
});

if (globalThis.Sundrykit) openSample();
else problem.textContent = 'The bundles are not built yet. Run npm install first.';
