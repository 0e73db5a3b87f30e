import type { CookieConfig, CookieNames } from '../config/config.js';
import type { Credentials } from '../sessions/authenticator.js';
import type { Grant } from '../sessions/sessions.js';
import { looksLikeOurs, type IssuedToken } from '../sessions/tokens.js';

export interface RequestCookies extends Credentials {
  /** The header without the gateway's cookies; empty if nothing is left. */
  others: string;
}

const NO_COOKIES: RequestCookies = { access: [], refresh: [], others: '' };
/** The pages' cookies, such as the one that names a device, are all named so. */
const PAGE_COOKIE = /^(?:__Host-|__Secure-)?gatehouse\./;
const SAME_SITE = { lax: 'Lax', strict: 'Strict', none: 'None' };

/** The gateway's two cookies. cookie-parser will not do here: of two with one name it keeps only the first. */
export class SessionCookies {
  readonly names: CookieNames;
  private readonly attributes: string;

  constructor({ names, domain, sameSite }: CookieConfig, secure: boolean) {
    const prefix = secure ? (domain === undefined ? '__Host-' : '__Secure-') : '';
    this.names = {
      access: names.access ?? `${prefix}accessToken`,
      refresh: names.refresh ?? `${prefix}refreshToken`,
    };
    this.attributes = [
      'Path=/',
      ...(domain === undefined ? [] : [`Domain=${domain}`]),
      'HttpOnly',
      ...(secure ? ['Secure'] : []),
      `SameSite=${SAME_SITE[sameSite]}`,
    ].join('; ');
  }

  read(header: string | undefined): RequestCookies {
    if (header === undefined) return NO_COOKIES;
    const access: string[] = [];
    const refresh: string[] = [];
    let others = '';
    for (const pair of header.split(';')) {
      const equals = pair.indexOf('=');
      const name = equals === -1 ? '' : pair.slice(0, equals).trim();
      const value = pair.slice(equals + 1).trim();
      const list = name === this.names.access ? access : name === this.names.refresh ? refresh : undefined;
      // A token under another name, left from an earlier setting, is still no upstream's business.
      if (looksLikeOurs(value)) list?.push(value);
      else if (!list && (value !== '' || name !== '') && !PAGE_COOKIE.test(name))
        others += others === '' ? pair.trimStart() : `;${pair}`;
    }
    return { access, refresh, others };
  }

  /** The `Set-Cookie` values that deliver a grant. */
  set({ access, refresh }: Grant, now: number): string[] {
    const cookie = (name: string, { value, expiresAt }: IssuedToken) =>
      `${name}=${value}; Max-Age=${Math.max(1, Math.ceil((expiresAt - now) / 1000))}; ${this.attributes}`;
    return [cookie(this.names.access, access), ...(refresh ? [cookie(this.names.refresh, refresh)] : [])];
  }

  clear(): string[] {
    return [this.names.access, this.names.refresh].map(
      (name) => `${name}=; Max-Age=0; Expires=Thu, 01 Jan 1970 00:00:00 GMT; ${this.attributes}`,
    );
  }

  /** Whether an upstream's `Set-Cookie` would touch one of the gateway's cookies. */
  isSetBy(setCookie: string): boolean {
    // Browsers send a cookie with no name back as its bare value, so `=accessToken=x` counts too.
    const name = /^[\s=]*([^=;]*)/.exec(setCookie)?.[1]?.trim() ?? '';
    return name === this.names.access || name === this.names.refresh || PAGE_COOKIE.test(name);
  }
}
