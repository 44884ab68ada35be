const ABBREVIATIONS: Readonly<Record<string, string>> = {
  St: 'std',
  Sa: 'std::allocator',
  Ss: 'std::string',
  Si: 'std::istream',
  So: 'std::ostream',
  Sd: 'std::iostream',
};

export const VIRTUAL_TABLE = '(a virtual table)';

/** The qualified name in a C++ symbol, without types. The symbol itself where that cannot be told. */
export function readableName(symbol: string): string {
  if (symbol.startsWith('_ZTV')) return VIRTUAL_TABLE;
  const start = /^_Z(GV)?(Z?)(N[rVKRO]*)?L?/.exec(symbol);
  if (!start) return symbol;
  if (start[1]) return '(the guard of a static variable)';
  const names: string[] = [];
  let depth = 0;
  for (let at = start[0].length; at < symbol.length;) {
    const [token] = /^(?:\d+|S[a-z]|[ST][\dA-Z]*_|L[a-z]n?\d+E|[CD]\d|.)/.exec(symbol.slice(at))!;
    at += token.length;
    const name = /^\d/.test(token) ? symbol.slice(at, (at += Number(token))) : undefined;
    if (depth > 0 || token === 'I') depth += /^[INJXF]$/.test(token) ? 1 : token === 'E' ? -1 : 0;
    else if (token in ABBREVIATIONS) names.push(ABBREVIATIONS[token]);
    else if (name !== undefined) {
      if (name !== '__cxx11') names.push(name);
      if (!start[3]) break;
    } else if (/^[CD]\d$/.test(token)) names.push((token[0] === 'D' ? '~' : '') + (names.at(-1) ?? ''));
    else if (token === 'E' || token === 'B') break;
    else return names.length > 0 ? `${names.join('::')}::operator (${symbol})` : symbol;
  }
  return names.join('::') || symbol;
}
