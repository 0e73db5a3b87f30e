import { canonicalPath, isWithin } from '../../base/url-path.js';
import type { CheckContext } from './check.js';

/** Each address has one owner: the gateway's own API, or one dialect. */
export function checkDialects({ draft: { dialects = {}, authPath }, findings }: CheckContext): void {
  const owners = new Map<string, string>();
  const claim = (name: string, key: string, path: string | undefined) => {
    if (path === undefined) return;
    const at = ['dialects', name, key];
    const other = owners.get(canonicalPath(path));
    if (authPath !== undefined && isWithin(canonicalPath(path), canonicalPath(authPath))) {
      const fix = `give ${name} another \`${key}\`, or move the gateway's own API, as with \`authPath: /gatehouse\``;
      findings.error(at, `the dialect ${name} at ${path} clashes with authPath (${authPath})`, fix);
    } else if (other !== undefined) {
      const fix = `give one of them another \`path\`, as with \`${name}: { path: /${name}/auth }\``;
      findings.error(at, `the dialects ${other} and ${name} are both at ${path}`, fix);
    }
    owners.set(canonicalPath(path), name);
  };
  for (const [name, dialect] of Object.entries(dialects)) claim(name, 'path', dialect.path);
  claim('dashboard', 'mePath', dialects.dashboard?.mePath);
}
