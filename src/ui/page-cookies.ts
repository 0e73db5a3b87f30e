import { toSeconds } from '../base/clock.js';
import { cookiePrefix } from '../http/cookies.js';
import type { RequestContext } from '../http/request-context.js';

/**
 * The pages' own cookies. They are Lax whatever the session's are, so that they are sent with a provider's
 * callback.
 */
export class PageCookies {
  private readonly prefix: string;
  private readonly attributes: string;

  constructor(
    private readonly context: RequestContext,
    private readonly sent: Record<string, unknown>,
  ) {
    const { secure } = context.runtime.site;
    const { domain } = context.runtime.config.cookies;
    this.prefix = `${cookiePrefix(secure, domain)}gatehouse.`;
    this.attributes = ['Path=/', domain && `Domain=${domain}`, 'HttpOnly', secure && 'Secure', 'SameSite=Lax']
      .filter(Boolean)
      .join('; ');
  }

  /** The names of the page cookies in the request, oldest first. */
  get names(): string[] {
    return Object.keys(this.sent)
      .filter((name) => name.startsWith(this.prefix))
      .map((name) => name.slice(this.prefix.length));
  }

  get(name: string): string | undefined {
    const value = this.sent[this.prefix + name];
    // cookie-parser makes an object of a value that starts with `j:`.
    return typeof value === 'string' ? value : undefined;
  }

  set(name: string, value: string, lifetime: number): void {
    this.context.response.appendHeader(
      'Set-Cookie',
      `${this.prefix}${name}=${value}; Max-Age=${toSeconds(lifetime)}; ${this.attributes}`,
    );
  }

  clear(name: string): void {
    this.set(name, '', 0);
  }
}
