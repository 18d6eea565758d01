/** Joins the parts of a path from any system, with `/` between them. An absolute part starts it afresh. */
export function joinPath(...parts: readonly string[]): string {
  const given = parts.filter((part) => part !== '').map((part) => part.replaceAll('\\', '/'));
  const lastAbsolute = given.findLastIndex((part) => /^(\/|[a-z]:\/)/i.test(part));
  const path = given.slice(Math.max(0, lastAbsolute)).join('/');
  const names: string[] = [];
  for (const name of path.split('/')) {
    if (name === '..' && names.length > 0 && names.at(-1) !== '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return (path.startsWith('/') ? '/' : '') + names.join('/');
}

export function endsInPath(path: string, ending: string): boolean {
  return path === ending || path.endsWith(`/${ending}`);
}
