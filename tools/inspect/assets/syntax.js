// Colouring one line of code. The name of the group that matches is the token's CSS class.

function tokenPattern(groups) {
  const parts = Object.entries(groups).map(([name, pattern]) => `(?<${name}>${pattern.source})`);
  return new RegExp(parts.join('|'), 'g');
}

function anyWord(words) {
  return new RegExp(`\\b(?:${words.trim().split(/\s+/).join('|')})\\b`);
}

const LITERAL = /"(?:[^"\\]|\\.)*"|\b\d(?:[\w.]|(?<=[ep])[-+])*|\b(?:true|false)\b/;

const IR_SYNTAX = tokenPattern({
  comment: /\/\/.*/,
  value: /[%@](?:"(?:[^"\\]|\\.)*")?[\w.]*/,
  literal: LITERAL,
  type: /\b(?:[iuf]\d+|bool|x|(?:array|buffer)(?=<))\b/,
  keyword: /\b[a-z]\w*/,
});

const C_SYNTAX = tokenPattern({
  comment: /\/\*.*?\*\//,
  literal: LITERAL,
  type: /\b(?:u?int\d*(?:_t)?|float|double|bool|char|void|Wf\w+)\b/,
  keyword: anyWord('break const else for if return sizeof static struct typedef'),
});

// By suffix. Any other source is left plain.
const SOURCE_SYNTAX = new Map([
  ['wir', IR_SYNTAX],
  ['fut', tokenPattern({
    comment: /--.*/,
    literal: LITERAL,
    type: /\b(?:[iuf](?:8|16|32|64)|bool)\b/,
    keyword: anyWord(`default do else entry for if import in include let local loop module open
                      then type unsafe val while with`),
  })],
]);

function element(tag, className, text = '') {
  const node = document.createElement(tag);
  node.className = className;
  node.textContent = text;
  return node;
}

function appendColoured(parent, text, syntax) {
  let done = 0;
  for (const match of syntax ? text.matchAll(syntax) : []) {
    const kind = Object.keys(match.groups).find((name) => match.groups[name] !== undefined);
    parent.append(text.slice(done, match.index), element('span', kind, match[0]));
    done = match.index + match[0].length;
  }
  parent.append(text.slice(done));
}
