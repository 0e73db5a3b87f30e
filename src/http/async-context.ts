import { AsyncResource } from 'node:async_hooks';
import type { EventEmitter } from 'node:events';
import type { ServerResponse } from 'node:http';

const contexts = new WeakMap<ServerResponse, AsyncResource>();

/**
 * Remembers the caller's async context for this request, and emits the request's and the response's events in it.
 * A host program may keep a trace or a tenant in `AsyncLocalStorage`. Batches and pooled connections would
 * otherwise run one request's work in the context of another.
 */
export function keepAsyncContext(response: ServerResponse): void {
  const context = new AsyncResource('GatehouseRequest');
  contexts.set(response, context);
  for (const emitter of [response.req, response] as EventEmitter[]) {
    const emit = emitter.emit.bind(emitter);
    emitter.emit = (...event: Parameters<typeof emit>) => context.runInAsyncScope(emit, undefined, ...event);
  }
}

/** Returns the context that `keepAsyncContext` saved. Only a request to an embedded gateway has one. */
export function savedAsyncContext(response: ServerResponse): AsyncResource | undefined {
  return contexts.get(response);
}
