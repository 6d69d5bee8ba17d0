const byId = (id) => document.getElementById(id);
let next;

async function call(path, init) {
  const response = await fetch(`api/${path}`, init);
  const answer = response.status === 204 ? undefined : await response.json();
  if (response.status === 401) byId('login').hidden = false;
  if (!response.ok) throw new Error(answer.detail ?? answer.title);
  return answer;
}

function showProblem(error) {
  byId('problem').textContent = error?.message ?? '';
}

function on(id, type, action) {
  byId(id).addEventListener(type, (event) => {
    event.preventDefault();
    showProblem();
    action(event).catch(showProblem);
  });
}

function itemOf({ id, text, fileName }) {
  const item = Object.assign(document.createElement('li'), { textContent: text });
  const link = { href: `api/notes/${id}/file`, textContent: fileName };
  if (fileName) item.append(Object.assign(document.createElement('a'), link));
  return item;
}

async function showPage(query = '') {
  const page = await call(`notes${query}`);
  byId('notes').append(...page.notes.map(itemOf));
  next = page.next;
  byId('older').hidden = !next;
  return page.notes;
}

async function openDesk() {
  const [newest] = await showPage();
  byId('login').hidden = true;
  byId('desk').hidden = false;
  const live = new EventSource(`api/notes/live?after=${newest?.id ?? 0}`);
  live.onmessage = ({ data }) => byId('notes').prepend(itemOf(JSON.parse(data)));
}

on('login', 'submit', async ({ target, submitter }) => {
  const body = JSON.stringify(Object.fromEntries(new FormData(target)));
  await call(submitter.value, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body,
  });
  await openDesk();
});
on('draft', 'submit', async ({ target }) => {
  await call('notes', { method: 'POST', body: new FormData(target) });
  target.reset();
});
on('older', 'click', () => showPage(`?before=${next}`));
on('leave', 'click', () => call('session', { method: 'DELETE' }).then(() => location.reload()));

openDesk().catch(showProblem);
