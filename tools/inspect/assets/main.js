// Reading the data, and keeping the list of passes and the three panes in step.
//
// #data-program   { files: [{ path, text }], stages: [stage], openingStage }
//   stage         { name, summary, listing, ops, remarks: [{ kind, file, line, column, message }] }
// #data-ir-N      { text, links }, the listing of number N
// #data-c         the same for the C, if there is any
// `links` is a flat list of triples: a row from 0, the number of a file, and a line in it from 1.

const byId = (id) => document.getElementById(id);
const readData = (id) => JSON.parse(byId(id).textContent);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
const hasModifier = (event) => event.metaKey || event.ctrlKey !== event.altKey; // both is AltGr

// A place is a line of a source file, as one number.
const LINES_PER_FILE = 2 ** 32;
const placeOf = (file, line) => file * LINES_PER_FILE + line;
const fileOf = (place) => Math.floor(place / LINES_PER_FILE);
const lineOf = (place) => place % LINES_PER_FILE;

const program = readData('data-program');
const sourcePane = new Pane('source', chooseRow);
const irPane = new Pane('ir', chooseRow);
const cPane = new Pane('c', chooseRow);
const panes = [sourcePane, irPane, cPane];
const state = { stage: 0, file: 0, place: null };

// Listings.

function rowsOfText(text) {
  const lines = text.replace(/\n$/, '').split('\n');
  return lines.map((line, index) => ({ text: line, number: index + 1, places: [] }));
}

function readListing(id) {
  const { text, links } = readData(id);
  const rows = rowsOfText(text);
  for (let i = 0; i < links.length; i += 3) {
    rows[links[i]].places.push(placeOf(links[i + 1], links[i + 2]));
  }
  return rows;
}

function readStage(number) {
  return readListing(`data-ir-${program.stages[number].listing}`);
}

function changedNothing(number) {
  return number > 0 && program.stages[number].listing === program.stages[number - 1].listing;
}

// The source.

const fruitfulPlaces = new Set(readStage(0).flatMap((row) => row.places));

function showFile(number) {
  const { path, text } = program.files[number];
  state.file = number;
  byId('files').value = number;
  if (text === undefined) {
    sourcePane.showNotice('The IR names this file, but does not hold its text.');
    return;
  }
  const rows = rowsOfText(text);
  for (const row of rows) {
    row.places.push(placeOf(number, row.number));
    row.barren = !fruitfulPlaces.has(row.places[0]);
  }
  sourcePane.show(rows, SOURCE_SYNTAX.get(path.split('.').pop()));
}

// Choosing a line.

function chooseRow(row, pane) {
  choosePlace(row.places[0] ?? null, pane);
}

// Every pane scrolls to the place, but for the one where the user chose it.
function choosePlace(place, chooser) {
  state.place = place;
  if (place !== null && fileOf(place) !== state.file) {
    showFile(fileOf(place));
  }
  for (const pane of panes) {
    pane.light(place);
    if (pane !== chooser) {
      pane.revealLit();
      pane.setCursor(pane === sourcePane ? pane.rows.findIndex((row) => pane.isLit(row)) : -1);
    }
  }
  lightRemarks();
  byId('status').textContent = place === null
    ? 'Choose a line in any pane to see what goes with it in the others.'
    : `${program.files[fileOf(place)].path}, line ${lineOf(place)}`;
}

// Remarks.

function createRemark({ kind, file, line, column, message }) {
  const button = element('button', '');
  button.append(element('span', kind, kind));
  if (file !== undefined) {
    const path = file === 0 ? '' : `${program.files[file].path}:`;
    button.append(element('span', 'place', `${path}${line}:${column}`));
    button.dataset.place = placeOf(file, line);
    button.addEventListener('click', () => choosePlace(placeOf(file, line)));
  }
  button.append(message);
  const item = element('li', '');
  item.append(button);
  return item;
}

function showRemarks(remarks) {
  byId('remarks').replaceChildren();
  for (const remark of remarks) {
    byId('remarks').append(createRemark(remark));
  }
  lightRemarks();
}

function lightRemarks() {
  for (const button of byId('remarks').querySelectorAll('button')) {
    button.classList.toggle('lit', Number(button.dataset.place) === state.place);
  }
}

// Passes.

function describeChanges(number, rows) {
  if (changedNothing(number)) {
    return 'changed nothing';
  }
  const counts = Object.entries(MARKS)
    .map(([change, mark]) => [mark, rows.filter((row) => row.change === change).length])
    .filter(([, count]) => count > 0);
  return counts.map(([mark, count]) => `${mark}${count}`).join(' ');
}

function revealCurrentStage() {
  byId('stages').children[state.stage].scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

function markCurrentStage(number) {
  const buttons = byId('stages').children;
  const hadFocus = byId('stages').contains(document.activeElement);
  buttons[state.stage].removeAttribute('aria-current');
  buttons[state.stage].tabIndex = -1;
  buttons[number].setAttribute('aria-current', 'step');
  buttons[number].tabIndex = 0;
  if (hadFocus) {
    buttons[number].focus();
  }
  state.stage = number;
  revealCurrentStage();
}

function showStage(number) {
  const stage = program.stages[number];
  if (!stage) {
    return;
  }
  markCurrentStage(number);
  const showsDiff = number > 0 && !changedNothing(number) && byId('show-changes').checked;
  const rows = showsDiff ? diffRows(readStage(number - 1), readStage(number)) : readStage(number);
  const changes = describeChanges(number, rows);
  byId('stage-name').textContent = number > 0 ? `IR after ${stage.name}` : 'IR';
  byId('stage-summary').textContent = stage.summary;
  byId('changes').textContent = changes;
  byId('changes').hidden = changes === '';
  byId('changes').disabled = !showsDiff;
  showRemarks(stage.remarks);
  irPane.show(rows, IR_SYNTAX);
  if (!irPane.revealLit()) {
    irPane.reveal((row) => row.change);
  }
}

function stepToChange(direction) {
  irPane.stepToRun((row) => row.change, direction);
}

function createStageButton(stage, number) {
  const button = element('button', changedNothing(number) ? 'idle' : '');
  button.append(element('span', 'name', stage.name));
  if (stage.remarks.length > 0) {
    button.append(element('span', 'note badge', stage.remarks.length));
  }
  const note = changedNothing(number) ? 'no change' : counted(stage.ops, 'op');
  button.append(element('span', 'note', note));
  button.title = `${stage.summary} (${counted(stage.remarks.length, 'remark')})`;
  button.tabIndex = -1;
  button.addEventListener('click', () => showStage(number));
  return button;
}

// Keys and start-up.

function bindKeys(target, actions) {
  target.addEventListener('keydown', (event) => {
    if (Object.hasOwn(actions, event.key) && !hasModifier(event)) {
      event.preventDefault();
      actions[event.key]();
    }
  });
}

function stepToLit(direction) {
  const focused = [irPane, cPane].filter((pane) => pane.view === document.activeElement);
  for (const pane of focused.length > 0 ? focused : [irPane, cPane]) {
    pane.stepToLit(direction);
  }
}

function bindControls() {
  const previousStage = () => showStage(state.stage - 1);
  const nextStage = () => showStage(state.stage + 1);
  bindKeys(document, {
    '[': previousStage,
    ']': nextStage,
    n: () => stepToLit(1),
    p: () => stepToLit(-1),
    d: () => stepToChange(1),
    u: () => stepToChange(-1),
    Escape: () => choosePlace(null),
  });
  bindKeys(byId('stages'), {
    ArrowUp: previousStage,
    ArrowLeft: previousStage,
    ArrowDown: nextStage,
    ArrowRight: nextStage,
    Home: () => showStage(0),
    End: () => showStage(program.stages.length - 1),
  });
  byId('files').addEventListener('change', (event) => showFile(Number(event.target.value)));
  byId('show-changes').addEventListener('change', () => showStage(state.stage));
  byId('changes').addEventListener('click', () => stepToChange(1));
  window.addEventListener('resize', revealCurrentStage);
}

// Hiding a pane gives its room to the others.
function bindPaneButtons() {
  for (const pane of panes) {
    const button = document.querySelector(`button[aria-controls="${pane.id}"]`);
    button.addEventListener('click', () => {
      const section = byId(pane.id);
      section.hidden = !section.hidden;
      button.setAttribute('aria-pressed', !section.hidden);
      pane.revealLit();
    });
  }
}

// It follows the system, and the button overrides that.
function bindTheme() {
  const root = document.documentElement;
  const setDark = (dark) => {
    root.classList.toggle('dark', dark);
    byId('theme').setAttribute('aria-pressed', dark);
  };
  const system = matchMedia('(prefers-color-scheme: dark)');
  system.addEventListener('change', () => setDark(system.matches));
  byId('theme').addEventListener('click', () => setDark(!root.classList.contains('dark')));
  setDark(system.matches);
}

function start() {
  const name = program.files[0].path.split('/').pop();
  document.title = `${name} – weft-inspect`;
  byId('title').textContent = name;
  byId('files').append(...program.files.map((file, number) => new Option(file.path, number)));
  byId('stages').append(...program.stages.map(createStageButton));
  bindTheme();
  bindControls();
  bindPaneButtons();
  showFile(0);
  showStage(program.openingStage);
  if (byId('data-c')) {
    cPane.show(readListing('data-c'), C_SYNTAX);
  } else {
    cPane.showNotice('The interpreter needs no C. Choose another backend to see some.');
  }
  choosePlace(null);
}

start();
