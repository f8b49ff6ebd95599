// What a pass changed in the IR.
//
// One new op renumbers every value after it, so lines are matched by their shape: their text
// without those numbers, with their function and source line. Long listings are first cut at lines
// that are unique on both sides, as in a patience diff, and the pieces are then matched exactly.

// A value such as %7, %sum.2 or %"a name". Strings match too, so that a % inside one is passed by.
const VALUE_OR_STRING = /%(?:"(?:[^"\\]|\\.)*")?[\w.]*|"(?:[^"\\]|\\.)*"/g;

// The cells of the table for an exact match, beyond which time and memory would show.
const LARGEST_TABLE = 4e6;

// For each row, the number of its shape and the values that it mentions.
function analyse(rows, shapeNumbers) {
  let functionName = '';
  const shapes = [];
  const values = [];
  for (const row of rows) {
    if (row.text.startsWith('function ')) {
      functionName = row.text.slice(0, row.text.indexOf('('));
    }
    const mentioned = [];
    const text = row.text.trim().replace(VALUE_OR_STRING, (token) => {
      if (token[0] === '"') {
        return token;
      }
      mentioned.push(token);
      return token.replace(/(?<=^%)\d+$|\.\d+$/, '');
    });
    const shape = text && `${functionName} ${row.places[0]} ${text}`;
    if (!shapeNumbers.has(shape)) {
      shapeNumbers.set(shape, shapeNumbers.size);
    }
    shapes.push(shapeNumbers.get(shape));
    values.push(mentioned);
  }
  return { shapes, values };
}

// The longest chain of pairs whose second items rise, as their first ones already do.
function longestRisingChain(pairs) {
  const ends = [];
  for (const pair of pairs) {
    let low = 0;
    let high = ends.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ends[middle].pair[1] < pair[1]) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    ends[low] = { pair, previous: ends[low - 1] };
  }
  const chain = [];
  for (let link = ends.at(-1); link; link = link.previous) {
    chain.push(link.pair);
  }
  return chain.reverse();
}

function indicesByShape(shapes) {
  const indices = new Map();
  shapes.forEach((shape, index) => {
    if (!indices.has(shape)) {
      indices.set(shape, []);
    }
    indices.get(shape).push(index);
  });
  return indices;
}

// Pairs the first of a shape with the first, and so on, for the shapes that `trusts` accepts.
function findAnchors(before, after, trusts) {
  const inAfter = indicesByShape(after);
  const pairs = [];
  for (const [shape, left] of indicesByShape(before)) {
    const right = inAfter.get(shape) ?? [];
    if (trusts(left, right)) {
      left.slice(0, right.length).forEach((index, i) => pairs.push([index, right[i]]));
    }
  }
  return longestRisingChain(pairs.sort((a, b) => a[0] - b[0]));
}

function longestCommonSubsequence(before, after) {
  const width = after.length + 1;
  const lengths = new Uint16Array((before.length + 1) * width);
  for (let i = before.length - 1; i >= 0; i--) {
    for (let j = after.length - 1; j >= 0; j--) {
      const cell = i * width + j;
      lengths[cell] = before[i] === after[j]
        ? lengths[cell + width + 1] + 1
        : Math.max(lengths[cell + width], lengths[cell + 1]);
    }
  }
  const pairs = [];
  for (let i = 0, j = 0; i < before.length && j < after.length;) {
    if (before[i] === after[j]) {
      pairs.push([i++, j++]);
    } else if (lengths[(i + 1) * width + j] >= lengths[i * width + j + 1]) {
      i++;
    } else {
      j++;
    }
  }
  return pairs;
}

// The pairs of indices, both rising, of the shapes that stay.
function matchShapes(before, after) {
  if (before.length * after.length <= LARGEST_TABLE) {
    return longestCommonSubsequence(before, after);
  }
  const isUnique = (left, right) => left.length === 1 && right.length === 1;
  let anchors = findAnchors(before, after, isUnique);
  if (anchors.length === 0) {
    anchors = findAnchors(before, after, () => true);
  }
  if (anchors.length === 0) {
    return [];
  }
  const pairs = [];
  let [i, j] = [0, 0];
  for (const anchor of [...anchors, [before.length, after.length]]) {
    const between = matchShapes(before.slice(i, anchor[0]), after.slice(j, anchor[1]));
    for (const [left, right] of between) {
      pairs.push([i + left, j + right]);
    }
    pairs.push(anchor);
    [i, j] = [anchor[0] + 1, anchor[1] + 1];
  }
  return pairs.slice(0, -1);
}

// Learns which new value stands for which old one, from the first line that has them side by side.
class Renaming {
  oldByNew = new Map();
  taken = new Set();

  explains(oldValues, newValues) {
    newValues.forEach((value, i) => {
      if (!this.oldByNew.has(value) && !this.taken.has(oldValues[i])) {
        this.oldByNew.set(value, oldValues[i]);
        this.taken.add(oldValues[i]);
      }
    });
    return newValues.every((value, i) => this.oldByNew.get(value) === oldValues[i]);
  }
}

// The rows of both listings as one. Those that differ have a `change`: 'added', 'removed', or
// 'changed' for an op that stays but takes other values.
function diffRows(oldRows, newRows) {
  const shapeNumbers = new Map();
  const before = analyse(oldRows, shapeNumbers);
  const after = analyse(newRows, shapeNumbers);
  const pairs = matchShapes(before.shapes, after.shapes);
  const rows = [];
  let renaming = new Renaming();
  let [i, j] = [0, 0];
  for (const [left, right] of [...pairs, [oldRows.length, newRows.length]]) {
    for (; i < left; i++) {
      rows.push({ ...oldRows[i], number: '', change: 'removed' });
    }
    for (; j < right; j++) {
      rows.push({ ...newRows[j], change: 'added' });
    }
    if (j < newRows.length) {
      if (newRows[j].text.startsWith('function ')) {
        renaming = new Renaming();
      }
      const same = renaming.explains(before.values[i], after.values[j]);
      rows.push(same ? newRows[j] : { ...newRows[j], change: 'changed' });
      i++;
      j++;
    }
  }
  return rows;
}
