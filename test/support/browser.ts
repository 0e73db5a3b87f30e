import { send } from './http.ts';

/** A client that keeps cookies as a browser does, by the given clock. */
export class Browser {
  jar = new Map();

  constructor(url, clock = Date) {
    this.url = url;
    this.clock = clock;
  }

  /** The `Cookie` header that the browser would send now. */
  get cookie() {
    return [...this.jar]
      .filter(([, { expiresAt }]) => this.clock.now() < expiresAt)
      .map(([name, { value }]) => `${name}=${value}`)
      .join('; ');
  }

  value(name) {
    return this.jar.get(name)?.value;
  }

  /** Another browser with the same cookies: a thief's, or a tab whose request is already on its way. */
  copy(url = this.url) {
    const copy = new Browser(url, this.clock);
    copy.jar = new Map(this.jar);
    return copy;
  }

  take({ cookies }) {
    for (const cookie of cookies) {
      const [, name, value] = /^([^=]*)=([^;]*)/.exec(cookie);
      const maxAge = Number(/max-age=(\d+)/i.exec(cookie)?.[1] ?? Infinity);
      if (maxAge === 0) this.jar.delete(name);
      else this.jar.set(name, { value, expiresAt: this.clock.now() + maxAge * 1000 });
    }
  }

  async send(target, options = {}) {
    const { cookie } = this;
    const reply = await send(this.url, target, {
      ...options,
      headers: { ...(cookie && { cookie }), ...options.headers },
    });
    this.take(reply);
    return reply;
  }

  post(target, json = {}, options = {}) {
    return this.send(target, { json, ...options });
  }
}
