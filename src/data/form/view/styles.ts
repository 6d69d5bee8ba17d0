// The element follows the page's `color-scheme`, and each `--sundry-*` variable overrules that.
export const STYLES = `
:host {
  display: block;
  --_text: var(--sundry-text, light-dark(#1c2330, #e7eaf0));
  --_muted: var(--sundry-muted, light-dark(#566074, #a6afc0));
  --_background: var(--sundry-background, light-dark(#fff, #161a22));
  --_surface: var(--sundry-surface, light-dark(#f4f6fa, #202632));
  --_line: var(--sundry-line, light-dark(#dce1ea, #343c4c));
  --_border: var(--sundry-border, light-dark(#8791a3, #707b90));
  --_accent: var(--sundry-accent, light-dark(#1f56c9, #8fb4ff));
  --_error: var(--sundry-error, light-dark(#b4202c, #ff9ba1));
  --_radius: var(--sundry-radius, 6px);
  --_gap: var(--sundry-gap, 0.75rem);
  color: var(--_text);
  font: var(--sundry-font, 1rem/1.4 system-ui, sans-serif);
  accent-color: var(--_accent);
}
:host([hidden]) { display: none; }
* { box-sizing: border-box; }
fieldset { border: 0; margin: 0; padding: 0; min-width: 0; container-type: inline-size; }
.parts {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(min(100%, 15rem), 1fr));
  gap: var(--_gap);
  align-items: start;
}
.parts:empty { display: none; }
.parts > :not(.field, .short, .nillable:not(:has(details, .row, textarea))), .field:has(> textarea), .short:has(textarea) { grid-column: 1 / -1; }
.field { min-width: 0; }
label { display: block; margin-bottom: 0.2em; font-size: 0.875em; font-weight: 500; }
label, summary, p, button, .heading { overflow-wrap: anywhere; }
[hidden] { display: none; }
.star { margin-inline-start: 0.25em; color: var(--_error); }
input, select, textarea, button { font: inherit; color: inherit; border-radius: var(--_radius); }
input, select, textarea {
  display: block;
  width: 100%;
  min-width: 0;
  min-height: 2.4em;
  padding: 0.35em 0.55em;
  border: 1px solid var(--_border);
  background: var(--_background);
}
input[type='checkbox'] { width: 1.5em; margin: 0; }
input[readonly], textarea[readonly] { border-color: var(--_line); background: var(--_surface); }
textarea { resize: vertical; }
.code { font-family: ui-monospace, monospace; }
::placeholder { color: var(--_muted); }
[aria-invalid='true'] { border-color: var(--_error); box-shadow: 0 0 0 1px var(--_error); }
:focus-visible { outline: 2px solid var(--_accent); outline-offset: 1px; }
:is(input, select, textarea, button):disabled { opacity: 0.65; cursor: not-allowed; }
.row, .moment { display: flex; flex-wrap: wrap; gap: var(--_gap); }
.row > .field { flex: 1 1 9em; max-width: 14em; }
.row > :first-child { flex: 3 1 11em; max-width: 24em; }
.row.short { flex-wrap: nowrap; gap: 0.4em; }
.row.short > :first-child { max-width: none; }
.row > .details { flex: none; margin-top: 1.75em; }
.moment { gap: 0.4em; }
.moment > input { flex: 4 1 15.5em; width: auto; }
.moment > .zone { flex: 1 1 6.5em; width: 6.5em; }
details, .group { min-width: 0; border: 1px solid var(--_line); border-radius: var(--_radius); background: var(--_background); }
summary, .heading {
  display: flex;
  align-items: center;
  gap: 0.6em;
  min-height: 2.5em;
  padding: 0.35em var(--_gap);
  border-radius: inherit;
  background: var(--_surface);
  font-weight: 600;
  font-size: 0.9375em;
}
summary { cursor: pointer; }
summary::-webkit-details-marker { display: none; }
summary::before {
  content: '';
  flex: none;
  width: 0.4em;
  height: 0.4em;
  border: solid var(--_muted);
  border-width: 0 2px 2px 0;
  rotate: -45deg;
}
[open] > summary, .heading { border-end-start-radius: 0; border-end-end-radius: 0; }
[open] > summary::before { rotate: 45deg; }
details > .parts, .group > .parts { padding: var(--_gap); }
details > .help, :is(details, .group) > .messages > p { margin: var(--_gap) var(--_gap) 0; }
fieldset > .messages > p { margin: 0 0 var(--_gap); }
.badge { flex: none; margin-inline-start: auto; color: var(--_muted); font-size: 0.8125em; font-weight: 400; }
.badge.bad { color: var(--_error); font-weight: 600; }
.help, .error { margin: 0.25em 0 0; font-size: 0.8125em; color: var(--_muted); white-space: pre-line; }
.error { color: var(--_error); }
.error > button { margin: 0.2em 0; margin-inline-start: 0.6em; font-size: 1em; }
.choice, .repeat, .menu { display: flex; flex-direction: column; gap: var(--_gap); min-width: 0; }
.choice > .field { max-width: 24em; }
.choice > .parts > .field:only-child { grid-column: 1 / -1; max-width: 24em; }
.repeat > .messages:empty { position: absolute; }
.menu > .repeat:not(:has(.item, .error)) { display: none; }
.menu > .field { max-width: 24em; }
.adder { display: flex; gap: 0.4em; }
.adder > button { flex: none; align-self: stretch; }
.nillable { min-width: 0; }
.nillable > .field { display: grid; grid-template-columns: auto 1fr; gap: 0 0.4em; align-items: center; }
.nillable > .field > input { grid-area: 1 / 1; min-height: 1.75em; }
.nillable > .field > label { margin: 0; color: var(--_muted); font-weight: 400; }
.nillable > .field > .messages { grid-column: 1 / -1; }
.tools { display: flex; flex-wrap: wrap; gap: 0 var(--_gap); align-items: start; margin-bottom: var(--_gap); }
.tools > label { display: flex; gap: 0.4em; align-items: center; margin: 1.75em 0 0; }
.search { position: relative; flex: 1 1 16em; max-width: 36em; }
.search > ul {
  position: absolute;
  z-index: 1;
  inset-inline: 0;
  margin: 0.2em 0 0;
  padding: 0.2em;
  border: 1px solid var(--_border);
  border-radius: var(--_radius);
  background: var(--_background);
  list-style: none;
}
.search li { padding: 0.3em 0.5em; border-radius: var(--_radius); cursor: pointer; }
.search li:is(:hover, [aria-selected='true']) { background: var(--_surface); }
.search li[aria-selected='true'] { outline: 1px solid var(--_accent); }
.trail { color: var(--_muted); font-size: 0.8125em; }
.item { position: relative; display: flex; gap: 0.5em; align-items: start; }
.item > :first-child { flex: 1; min-width: 0; }
.item > :not(details, .group) + .remove { margin-top: 1.75em; }
.item > :is(details, .group) + .remove { position: absolute; inset-inline-end: 0.3em; top: 0.2em; }
.item:has(> .remove) > * > :is(summary, .heading) { padding-inline-end: 6.5em; }
button {
  align-self: start;
  min-height: 2.4em;
  padding: 0.25em 0.75em;
  border: 1px solid var(--_line);
  background: var(--_background);
  color: var(--_accent);
  font-size: 0.875em;
  font-weight: 500;
  text-align: start;
  cursor: pointer;
}
button:enabled:hover { border-color: var(--_accent); }
.add { border-style: dashed; border-color: var(--_border); }
.remove { flex: none; }
@container (min-width: 34rem) { .field:has(> .moment) { grid-column: span 2; } }
@container (max-width: 30rem) {
  .row > .field, .row > :first-child { flex-basis: 100%; max-width: none; }
  .badge:not(.bad) { display: none; }
  details > .parts { padding-inline: 0.5rem; }
  details details details { border-width: 0 0 0 2px; border-radius: 0; }
  details details details > .parts { padding-inline: 0.4rem 0; }
}
`;
