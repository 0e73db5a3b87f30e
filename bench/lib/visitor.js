import { once } from 'node:events';
import { Agent, request } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { cookiesSetBy } from './client.js';
import { WHO_PATH } from './upstream.js';
import { PASSWORD } from './users.js';
import { checkEcho, openWebSocket } from './web-socket.js';

const BODY = Buffer.alloc(100_000, 'x');

/** @typedef {{ actions: number, aborts: number, refreshes: number, serverErrors: number, signOuts: number }} Tally */

/** A legitimate browser that often aborts its requests, as a client of the streaming upstream. */
export class Visitor {
  /** @type {Map<string, string>} */
  #jar = new Map();
  #agent = new Agent({ keepAlive: true });

  /**
   * @param {string} url
   * @param {string} username
   * @param {Tally} tally
   */
  constructor(url, username, tally) {
    this.url = url;
    this.username = username;
    this.tally = tally;
  }

  async signIn() {
    await this.#send('/auth/login', JSON.stringify({ username: this.username, password: PASSWORD }));
  }

  /** Does one thing, picked at random. */
  async act() {
    /** @type {[percent: number, action: () => Promise<unknown>][]} */
    const mix = [
      [55, () => this.#send(WHO_PATH)],
      [10, () => Promise.all([WHO_PATH, '/late', WHO_PATH, '/auth/me'].map((path) => this.#send(path)))],
      [10, () => this.#send('/echo', BODY)],
      [5, () => this.#abandon(this.#open('/late').end(), sleep(20))],
      [5, () => this.#abandonResponse('/download?size=100000000')],
      [5, () => this.#abandonResponse('/events')],
      [5, () => this.#abandonUpload()],
      [4.8, () => this.#chat()],
      [0.2, () => this.#send('/auth/logout', '{}').then(() => this.signIn())],
    ];
    let roll = Math.random() * 100;
    await mix.find(([percent]) => (roll -= percent) < 0)?.[1]();
    this.tally.actions++;
  }

  leave() {
    this.#agent.destroy();
  }

  get #cookie() {
    return [...this.#jar.values()].join('; ');
  }

  /** @param {string} path */
  #open(path, method = 'GET') {
    const headers = { cookie: this.#cookie, 'content-type': 'application/json' };
    const outgoing = request(this.url + path, { method, headers, agent: this.#agent });
    return outgoing.on('response', (response) => this.#note(path, response));
  }

  /**
   * @param {string} path
   * @param {import('node:http').IncomingMessage} response
   */
  #note(path, { statusCode = 0, headers }) {
    if (statusCode >= 500) this.tally.serverErrors++;
    else if (statusCode >= 300) this.tally.signOuts++;
    const cookies = cookiesSetBy(headers);
    for (const cookie of cookies) this.#jar.set(cookie.replace(/=.*/, ''), cookie);
    if (cookies.length > 0 && !path.startsWith('/auth/log')) this.tally.refreshes++;
  }

  /**
   * @param {string} path
   * @param {string | Buffer} [body]
   */
  async #send(path, body) {
    const [response] = await once(this.#open(path, body ? 'POST' : 'GET').end(body), 'response');
    await buffer(response);
  }

  /**
   * @param {import('node:http').ClientRequest} outgoing
   * @param {Promise<unknown>} moment
   */
  async #abandon(outgoing, moment) {
    outgoing.on('error', () => {});
    await moment;
    outgoing.destroy();
    this.tally.aborts++;
  }

  /** @param {string} path */
  #abandonResponse(path) {
    const outgoing = this.#open(path).end();
    return this.#abandon(outgoing, once(outgoing, 'response'));
  }

  #abandonUpload() {
    const outgoing = this.#open('/upload', 'PUT');
    outgoing.write(BODY);
    return this.#abandon(outgoing, sleep(20));
  }

  async #chat() {
    const socket = await openWebSocket(this.url, this.#cookie, (response) => this.#note('/', response));
    await checkEcho(socket);
    if (Math.random() < 0.5) socket.close();
    else socket.terminate();
  }
}
