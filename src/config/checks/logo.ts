import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CheckContext } from './check.js';

export function checkLogo({ draft, findings, folder, needsRoutes }: CheckContext): void {
  const logo = draft.branding?.logo;
  if (!needsRoutes || logo === undefined) return;
  const path = resolve(folder, logo);
  if (!isReadableFile(path))
    findings.error(['branding', 'logo'], `there is no readable file at ${path}`, 'correct the path');
}

function isReadableFile(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
