import express, { type Request, type RequestHandler, type Response } from 'express';
import { GatewayError } from '../base/errors.js';

const MAX_KB = 64;
const MAX_FIELDS = 500;
const MAX_DEPTH = 16;
const BODY_TIMEOUT_MS = 20_000;

type ParserError = Error & { status?: number; type?: string; limit?: number };

const parseForm = express.urlencoded({ limit: MAX_KB * 1024, extended: false, parameterLimit: MAX_FIELDS });

/** Returns the JSON body. An empty one counts as `{}`. */
export const readJson = jsonReader(MAX_KB);

/** Returns a `readJson` with another limit on the body's size. */
export function jsonReader(maxKb: number) {
  // Every content type is read: an empty body is fine with any, and for other bodies the error can say what is wrong.
  const parseBytes = express.raw({ limit: maxKb * 1024, type: () => true });
  return async (request: Request, response: Response): Promise<unknown> =>
    parseJson(request, (await parseWith(parseBytes, request, response)) as Buffer | undefined);
}

function parseJson(request: Request, bytes: Buffer | undefined): unknown {
  if (!bytes?.length) return {};
  if (!/^application\/([\w.-]+\+)?json\s*(;|$)/i.test(request.headers['content-type'] ?? '')) {
    throw new GatewayError('UNSUPPORTED_MEDIA_TYPE');
  }
  let body: unknown;
  try {
    body = JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(bytes));
  } catch {
    // The parser's own message quotes the body, which may hold a password.
    throw new GatewayError('INVALID_JSON');
  }
  if (isDeeperThan(body, MAX_DEPTH)) {
    throw new GatewayError('BAD_REQUEST', { message: `The body is nested more than ${MAX_DEPTH} deep.` });
  }
  return body;
}

/** Returns the fields of a posted form. A field that came twice is a list. */
export async function readForm(request: Request, response: Response) {
  return ((await parseWith(parseForm, request, response)) ?? {}) as Record<
    string,
    string | string[] | undefined
  >;
}

function parseWith(parser: RequestHandler, request: Request, response: Response): Promise<unknown> {
  return new Promise((resolve, reject) => {
    // The server sets no limit on a request's time, for the sake of long uploads to upstreams.
    const timer = setTimeout(() => {
      if (!response.headersSent) response.setHeader('Connection', 'close');
      reject(new GatewayError('REQUEST_TIMEOUT'));
    }, BODY_TIMEOUT_MS).unref();
    void parser(request, response, (error?: unknown) => {
      clearTimeout(timer);
      if (error) reject(toBodyError(error as ParserError));
      else resolve(request.body);
    });
  });
}

/** The parser gives a 4xx status to what the client caused. Any other error is passed on, to be logged and answered with 500. */
function toBodyError(error: ParserError): Error {
  const { status = 500, limit = MAX_KB * 1024 } = error;
  if (status >= 500) return error;
  if (error.type === 'parameters.too.many')
    return new GatewayError('BODY_TOO_LARGE', { message: `The form has more than ${MAX_FIELDS} fields.` });
  if (status === 413)
    return new GatewayError('BODY_TOO_LARGE', { message: `The body is larger than ${limit / 1024} KB.` });
  if (status === 415) return new GatewayError('UNSUPPORTED_MEDIA_TYPE');
  return new GatewayError('BAD_REQUEST', { message: 'The body could not be read.' });
}

function isDeeperThan(value: unknown, depth: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return depth === 0 || Object.values(value).some((child) => isDeeperThan(child, depth - 1));
}
