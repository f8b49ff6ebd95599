// A scrolling list of lines of code, with a cursor and lit lines.
//
// A row is { text, number, places, change }. `places` are the source lines that it came of, the
// chief one first; a line of source that nothing came of is also `barren`. Rows are grouped in
// blocks that stay plain text until they come into view, which keeps a long listing quick while the
// browser's search still finds all of it.

const BLOCK_ROWS = 100;
const LONGEST_ROW = 2000;
const CONTEXT_ROWS = 3;
const MARKS = { added: '+', removed: '−', changed: '~' };
const ROW_HEIGHT =
  parseFloat(getComputedStyle(document.documentElement).getPropertyValue('--row-height'));

function shownText(row) {
  return row.text.length > LONGEST_ROW ? `${row.text.slice(0, LONGEST_ROW)}…` : row.text;
}

// Steps of the golden angle keep the hues of neighbouring lines far apart.
function hueOf(place) {
  return Math.round((lineOf(place) + 7 * fileOf(place)) * 137.5) % 360;
}

class Pane {
  rows = [];
  blocks = [];
  nodes = new Map(); // by index, for the rows that have an element
  cursor = -1;
  litPlace = null;

  // `onChoose` is called with the row that the user moves the cursor to.
  constructor(id, onChoose) {
    this.id = id;
    this.onChoose = onChoose;
    this.view = document.querySelector(`#${id} .lines`);
    this.litCount = document.querySelector(`#${id} .lit-count`);
    this.litCount?.addEventListener('click', () => this.stepToLit(1));
    this.view.addEventListener('scroll', () => this.dressVisibleBlocks());
    this.view.addEventListener('click', (event) => this.handleClick(event));
    this.view.addEventListener('keydown', (event) => this.handleKey(event));
    new ResizeObserver(() => this.dressVisibleBlocks()).observe(this.view);
  }

  show(rows, syntax) {
    const scrollTop = this.view.scrollTop;
    this.setCursor(-1);
    this.rows = rows;
    this.syntax = syntax;
    this.nodes.clear();
    this.blocks = [];
    for (let first = 0; first < rows.length; first += BLOCK_ROWS) {
      const texts = rows.slice(first, first + BLOCK_ROWS).map(shownText);
      const block = element('div', 'block plain', texts.join('\n'));
      block.style.height = `${texts.length * ROW_HEIGHT}px`;
      this.blocks.push(block);
    }
    const gutter = String(rows.length).length + 1;
    const longest = rows.reduce(
      (most, row) => Math.max(most, shownText(row).replaceAll('\t', '    ').length), 0);
    this.view.style.setProperty('--gutter', `${gutter}ch`);
    this.view.style.setProperty('--width', `${gutter + longest + 4}ch`);
    this.view.replaceChildren(...this.blocks);
    this.view.scrollTop = scrollTop;
    this.dressVisibleBlocks();
    this.light(this.litPlace);
  }

  showNotice(text) {
    this.show([]);
    this.view.append(element('p', 'notice', text));
  }

  get topRow() {
    return Math.floor(this.view.scrollTop / ROW_HEIGHT);
  }

  get rowsInView() {
    return Math.max(1, Math.floor(this.view.clientHeight / ROW_HEIGHT));
  }

  createRow(index) {
    const row = this.rows[index];
    const node = element('div', `row ${row.change ?? ''}`);
    node.id = `${this.id}-row-${index}`;
    node.setAttribute('role', 'option');
    node.setAttribute('aria-selected', index === this.cursor);
    node.dataset.index = index;
    node.dataset.number = row.number;
    node.dataset.mark = MARKS[row.change] ?? ' ';
    node.classList.toggle('lit', this.isLit(row));
    if (row.places.length > 0 && !row.barren) {
      node.classList.add('linked');
      node.style.setProperty('--hue', hueOf(row.places[0]));
    }
    appendColoured(node, shownText(row), this.syntax);
    this.nodes.set(index, node);
    return node;
  }

  dressVisibleBlocks() {
    const first = Math.max(0, Math.floor(this.topRow / BLOCK_ROWS) - 1);
    const last = Math.floor((this.topRow + this.rowsInView) / BLOCK_ROWS) + 1;
    for (let number = first; number <= last; number++) {
      const block = this.blocks[number];
      if (block?.classList.contains('plain')) {
        const start = number * BLOCK_ROWS;
        const rows = this.rows.slice(start, start + BLOCK_ROWS);
        block.classList.remove('plain');
        block.replaceChildren(...rows.map((row, i) => this.createRow(start + i)));
      }
    }
  }

  isLit(row) {
    return row.places.includes(this.litPlace);
  }

  light(place) {
    this.litPlace = place;
    for (const [index, node] of this.nodes) {
      node.classList.toggle('lit', this.isLit(this.rows[index]));
    }
    if (this.litCount) {
      const count = this.rows.filter((row) => this.isLit(row) && row.change !== 'removed').length;
      this.litCount.hidden = place === null;
      this.litCount.textContent = counted(count, 'line');
    }
  }

  isInView(index) {
    return index * ROW_HEIGHT >= this.view.scrollTop && index < this.topRow + this.rowsInView;
  }

  scrollToRow(index) {
    this.view.scrollTop = (index - Math.min(CONTEXT_ROWS, this.rowsInView >> 2)) * ROW_HEIGHT;
    this.dressVisibleBlocks();
  }

  // Brings the first row that passes the test into view, if there is one.
  reveal(test) {
    const index = this.rows.findIndex(test);
    if (index >= 0 && !this.isInView(index)) {
      this.scrollToRow(index);
    }
    return index >= 0;
  }

  revealLit() {
    return this.reveal((row) => this.isLit(row) && row.change !== 'removed') ||
      this.reveal((row) => this.isLit(row));
  }

  // Moves the cursor to the start of the next or previous run of rows that pass the test.
  stepToRun(test, direction) {
    const count = this.rows.length;
    const from = this.cursor >= 0 ? this.cursor : this.topRow - 1;
    for (let step = 1; step <= count; step++) {
      const index = (from + direction * step + 2 * count) % count;
      if (test(this.rows[index]) && !(index > 0 && test(this.rows[index - 1]))) {
        this.scrollToRow(index);
        this.setCursor(index);
        return;
      }
    }
  }

  stepToLit(direction) {
    this.stepToRun((row) => this.isLit(row), direction);
  }

  setCursor(index) {
    this.nodes.get(this.cursor)?.setAttribute('aria-selected', false);
    this.cursor = index;
    const node = this.nodes.get(index);
    node?.setAttribute('aria-selected', true);
    this.view.setAttribute('aria-activedescendant', node?.id ?? '');
  }

  choose(index) {
    if (!this.isInView(index)) {
      const top = index <= this.topRow ? index : index + 1 - this.rowsInView;
      this.view.scrollTop = top * ROW_HEIGHT;
      this.dressVisibleBlocks();
    }
    this.setCursor(index);
    this.onChoose(this.rows[index], this);
  }

  handleClick(event) {
    const node = event.target.closest('.row');
    if (node) {
      this.choose(Number(node.dataset.index));
    }
  }

  handleKey(event) {
    const start = this.cursor >= 0 ? this.cursor : this.topRow;
    const step = this.cursor >= 0 ? 1 : 0;
    const target = {
      ArrowDown: start + step,
      ArrowUp: start - step,
      PageDown: start + this.rowsInView,
      PageUp: start - this.rowsInView,
      Home: 0,
      End: this.rows.length - 1,
      Enter: start,
    }[event.key];
    if (target !== undefined && this.rows.length > 0 && !hasModifier(event)) {
      event.preventDefault();
      this.choose(Math.max(0, Math.min(target, this.rows.length - 1)));
    }
  }
}
