import { accessSync, constants, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { CheckContext } from './check.js';

const LOCAL_ISSUER = /^http:\/\/(([^/:]+\.)?localhost|127(\.\d+){3}|\[::1\])(:\d+)?(\/|$)/i;

export function checkLogo({ draft, findings, folder, needsRoutes }: CheckContext): void {
  const logo = draft.branding?.logo;
  if (!needsRoutes || logo === undefined) return;
  const path = resolve(folder, logo);
  if (!isReadableFile(path))
    findings.error(['branding', 'logo'], `there is no readable file at ${path}`, 'correct the path');
}

export function checkIssuers({ draft, findings }: CheckContext): void {
  for (const [name, provider] of Object.entries(draft.providers ?? {})) {
    const issuer = provider?.issuer ?? '';
    if (!/^http:/i.test(issuer) || LOCAL_ISSUER.test(issuer)) continue;
    findings.warn(
      ['providers', name, 'issuer'],
      'over plain http, anyone on the way can pose as the provider and sign in as any of its users',
      'use https',
    );
  }
}

function isReadableFile(path: string): boolean {
  try {
    accessSync(path, constants.R_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
