// A page that is opened from the disk cannot import modules, so its scripts share these names.
/* eslint-disable no-unused-vars */
const byId = (id) => document.getElementById(id);

/** An element. Strings among its children stay text. */
function element(name, ...children) {
  const made = document.createElement(name);
  made.append(...children);
  return made;
}

const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;

const complaint = (message) => Object.assign(element('p', message), { className: 'error' });
