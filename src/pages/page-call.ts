import type { Request } from 'express';
import type { VNode } from 'preact';
import type { Refusal } from '../base/errors.js';
import type { Caller } from '../flows/actor.js';
import type { Visit } from '../http/visit.js';
import { addressOf, type Query } from './address.js';
import type { Notice } from './notices.js';
import { PageCookies } from './page-cookies.js';

export type Fields = Record<string, string | string[] | undefined>;

export interface Redirect {
  location: string;
}

export type Answer = VNode | Redirect;

export const textOf = (value: Fields[string]): string | undefined =>
  typeof value === 'string' && value !== '' ? value : undefined;

/** One request for a page, with what it sent. */
export class PageCall {
  readonly cookies: PageCookies;
  /** Empty unless a form was posted. */
  form: Fields = {};
  /** Why the form is being shown again. */
  refusal?: Refusal;
  caller?: Caller;
  private chosenNext?: string;

  constructor(
    readonly visit: Visit,
    private readonly request: Request,
  ) {
    this.cookies = new PageCookies(visit, request.cookies as Record<string, unknown>);
  }

  get core() {
    return this.visit.core;
  }

  get site() {
    return this.visit.edge.site;
  }

  get query(): Fields {
    return this.request.query as Fields;
  }

  /** Where the visitor wants to go afterwards, made safe, if they said. */
  get next(): string | undefined {
    const next = this.chosenNext ?? textOf(this.form.next ?? this.query.next);
    return next === undefined ? undefined : this.site.safeNext(next);
  }

  set next(next: string | undefined) {
    this.chosenNext = next;
  }

  param(name: string): string {
    return String(this.request.params[name] ?? '');
  }

  /**
   * A field of a posted form, or of a GET's query, unless it is blank. Never the query of a form's address: whoever
   * wrote the link to it would be filling in fields unseen.
   */
  text(name: string): string | undefined {
    return textOf((this.request.method === 'POST' ? this.form : this.query)[name]);
  }

  /** The named fields that were filled in, since a form sends the blank ones too. */
  filled(...names: string[]): Record<string, string | undefined> {
    return Object.fromEntries(names.map((name) => [name, this.text(name)]));
  }

  /** The values of a group of checkboxes. */
  list(name: string): string[] {
    return [this.form[name] ?? []].flat();
  }

  /** The address of another page. */
  url(path: string, query?: Query): string {
    return addressOf(this.site.authPath + path, query);
  }

  goTo(path: string, query?: Query & { done?: Notice }): Redirect {
    return { location: this.url(path, query) };
  }
}

export type SignedInCall = PageCall & { caller: Caller };
