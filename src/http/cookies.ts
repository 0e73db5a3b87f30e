import { SECOND } from '../base/clock.js';
import type { CookieConfig, CookieNames } from '../config/config.js';
import type { PresentedTokens } from '../core/sessions/presented-tokens.js';
import type { SessionRecord } from '../core/sessions/record.js';
import type { TokenSet } from '../core/sessions/sessions.js';
import {
  accessLifetime,
  hasGatewayTokenPrefix,
  unverifiedDialectName,
  type IssuedToken,
} from '../core/sessions/tokens.js';
import { BindingCookies } from './binding-cookies.js';

export interface RequestCookies extends PresentedTokens {
  /** The header without the gateway's cookies; empty if nothing is left. */
  others: string;
}

/** What the cookies need to know of a dialect. */
export interface DialectCookies {
  name: string;
  cookieNames?: CookieNames;
}

const NO_COOKIES: RequestCookies = { access: [], refresh: [], others: '' };
/** Matches the name of every cookie of the pages and of device binding. */
const PAGE_COOKIE = /^(?:__Host-|__Secure-)?gatehouse\./;
const SAME_SITE = { lax: 'Lax', strict: 'Strict', none: 'None' };
/** A bound cookie expires this long before its token, so that the browser refreshes and sends no expired token. */
const BOUND_COOKIE_MARGIN = 5 * SECOND;

/** Returns the strictest name prefix that a browser accepts for a cookie with these attributes. */
export function cookiePrefix(secure: boolean, domain: string | undefined): string {
  if (!secure) return '';
  return domain === undefined ? '__Host-' : '__Secure-';
}

/** The gateway's two cookies. cookie-parser is not used here, because of two cookies with one name it keeps only the first. */
export class SessionCookies {
  readonly names: CookieNames;
  private readonly attributes: string;
  readonly binding: BindingCookies;
  /** The dialects whose cookies have other names. */
  private readonly namesByDialect = new Map<string, CookieNames>();
  private readonly allNames: string[];

  constructor(
    { names, domain, sameSite }: CookieConfig,
    secure: boolean,
    dialects: readonly DialectCookies[],
  ) {
    const prefix = cookiePrefix(secure, domain);
    this.names = {
      access: names.access ?? `${prefix}accessToken`,
      refresh: names.refresh ?? `${prefix}refreshToken`,
    };
    this.binding = new BindingCookies(prefix, domain);
    for (const { name, cookieNames } of dialects) if (cookieNames) this.namesByDialect.set(name, cookieNames);
    this.allNames = [
      ...new Set(
        [this.names, ...this.namesByDialect.values()].flatMap(({ access, refresh }) => [access, refresh]),
      ),
    ];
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
    const own = this.readUnder(this.names, header);
    // Names without a prefix can be planted from a sibling host. So they never override the gateway's own
    // cookies, and carry no session but their dialect's.
    if (own.access.length + own.refresh.length > 0) return own;
    for (const [dialect, names] of this.namesByDialect) {
      const found = this.readUnder(names, header, (token) => unverifiedDialectName(token) === dialect);
      if (found.access.length + found.refresh.length > 0) return found;
    }
    return own;
  }

  /** Returns the `Set-Cookie` values that deliver a token set. */
  set(tokenSet: TokenSet, now: number): string[] {
    const { record, access, refresh } = tokenSet;
    const names = this.namesFor(record);
    const cookie = (name: string, { value, expiresAt }: IssuedToken) =>
      `${name}=${value}; Max-Age=${Math.max(1, Math.ceil((expiresAt - now) / SECOND))}; ${this.attributes}`;
    // A bound cookie has its full lifetime even if the session ends sooner, or the browser would refresh at every request.
    const expiresAt = record.binding
      ? now + accessLifetime(record.policy) - BOUND_COOKIE_MARGIN
      : access.expiresAt;
    return [
      ...(access.value === ''
        ? this.clear([names.access])
        : [cookie(names.access, { ...access, expiresAt })]),
      ...(refresh ? [cookie(names.refresh, refresh)] : []),
      ...(refresh && record.binding
        ? [this.binding.set('binding', refresh.value, refresh.expiresAt - now)]
        : []),
    ];
  }

  /** Describes the session's access cookie to a browser that is to keep it fresh. */
  describeAccess(record: SessionRecord): { name: string; attributes: string } {
    return { name: this.namesFor(record).access, attributes: this.attributes };
  }

  /** Deletes the access cookie, if the request has it. */
  clearAccess({ access: [token] }: RequestCookies): string[] {
    if (token === undefined) return [];
    return this.clear([(this.namesByDialect.get(unverifiedDialectName(token) ?? '') ?? this.names).access]);
  }

  clear(names = this.allNames): string[] {
    return names.map(
      (name) => `${name}=; Max-Age=0; Expires=Thu, 01 Jan 1970 00:00:00 GMT; ${this.attributes}`,
    );
  }

  /** Clears the gateway's own cookies where they would hide those of a new sign-in. */
  clearShadowing(tokenSet: TokenSet): string[] {
    const { access, refresh } = this.namesFor(tokenSet.record);
    return this.clear(
      [this.names.access, this.names.refresh].filter((name) => name !== access && name !== refresh),
    );
  }

  /** Whether an upstream's `Set-Cookie` would touch one of the gateway's cookies. */
  isSetBy(setCookie: string): boolean {
    // Browsers send a cookie with no name back as its bare value, so `=accessToken=x` counts too.
    return this.isGatewayCookie(/^[\s=]*([^=;]*)/.exec(setCookie)?.[1]?.trim() ?? '');
  }

  private isGatewayCookie(name: string): boolean {
    return this.allNames.includes(name) || PAGE_COOKIE.test(name);
  }

  private namesFor(record: SessionRecord): CookieNames {
    return this.namesByDialect.get(record.policy.entrance ?? '') ?? this.names;
  }

  private readUnder(
    names: CookieNames,
    header: string,
    accepts?: (token: string) => boolean,
  ): RequestCookies {
    const access: string[] = [];
    const refresh: string[] = [];
    let others = '';
    for (const pair of header.split(';')) {
      const equals = pair.indexOf('=');
      const name = equals === -1 ? '' : pair.slice(0, equals).trim();
      const value = pair.slice(equals + 1).trim();
      // A token under another name, left from an earlier setting, must not reach an upstream either.
      if (hasGatewayTokenPrefix(value)) {
        const list = name === names.access ? access : name === names.refresh ? refresh : undefined;
        // `trim` takes byte A0 for a blank. A browser does not, and lets a sibling host set such a name.
        const isLookalike = pair.includes('\xa0');
        if (!isLookalike && (accepts?.(value) ?? true)) list?.push(value);
      } else if ((value !== '' || name !== '') && !this.isGatewayCookie(name)) {
        others += others === '' ? pair.trimStart() : `;${pair}`;
      }
    }
    return { access, refresh, others };
  }
}
