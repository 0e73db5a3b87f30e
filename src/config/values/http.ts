import { canonicalName } from '../../base/header-name.js';
import { percentDecode } from '../../base/url-path.js';
import { InvalidValue, quote } from '../problems.js';
import { didYouMean } from '../suggest.js';
import { matching, scalar, simple } from './basic.js';
import { IDENTITY_FIELDS, type IdentityField } from './identity.js';

/** RFC 9110, section 5.6.2. */
const TOKEN = /^[\w!#$%&'*+.^`|~-]+$/;

const PATH_ERRORS: [pattern: RegExp, cause: string, fix: string][] = [
  [/[?#]/, 'has a query or a fragment', 'write the path alone; routes do not look at the query'],
  [/\*/, 'has a `*`, which is reserved', 'leave it out; a path covers everything below it'],
  [/\/(:|\{.*\})/, 'has a parameter segment, which is reserved', 'end the path before that segment'],
  [/\/\.\.?(\/|$)/, 'has a dot segment', 'write the path without `.` and `..` segments'],
  [/\/\//, 'has an empty segment', 'write single slashes'],
  [/%[\da-f]{2}/i, 'is percent-encoded twice', 'encode it once, or not at all'],
  [/[;\\]/, 'has a `;` or a `\\`, which upstreams read in different ways', 'end the path before it'],
  [/[\p{Cc}\p{Cf}\uFFFD]|\s$/u, 'has an invisible or broken character', 'type the path again'],
];

export const routePath = scalar('a path, such as /api', (path) => {
  const invalid = (cause: string, fix: string) => new InvalidValue(`${quote(path)} ${cause}`, fix);
  if (!path.startsWith('/')) throw invalid('does not start with a slash', 'write a path, such as /api');
  if (/%2f/i.test(path))
    throw invalid('has an encoded slash', 'write a plain slash, or end the path before it');
  if (/%(?![\da-f]{2})/i.test(path)) throw invalid('has a stray `%`', 'write it as %25');
  const pathError = PATH_ERRORS.find(([pattern]) => pattern.test(percentDecode(path)));
  if (pathError) throw invalid(pathError[1], pathError[2]);
  return path.replace(/(?<=.)\/$/, '');
});

export const authPath = simple('a path of letters, digits, `-`, `_` and `.`, such as /auth', (path) =>
  /^(\/(?!\.\.?(\/|$))[\w.~-]+)+\/?$/.test(path) ? path.replace(/\/$/, '') : undefined,
);

/** A misspelt method would leave the real one to a laxer route, so only those that Node can receive count. */
const METHODS = `GET HEAD POST PUT PATCH DELETE OPTIONS QUERY TRACE CONNECT ACL BIND CHECKOUT COPY LINK LOCK
  M-SEARCH MERGE MKACTIVITY MKCALENDAR MKCOL MOVE NOTIFY PROPFIND PROPPATCH PURGE REBIND REPORT SEARCH SOURCE
  SUBSCRIBE UNBIND UNLINK UNLOCK UNSUBSCRIBE`.split(/\s+/);

export const method = scalar('a method, such as POST', (written) => {
  const name = written.trim().toUpperCase();
  if (METHODS.includes(name)) return name === 'HEAD' ? 'GET' : name;
  throw new InvalidValue(
    `${quote(written)} is not an HTTP method`,
    didYouMean(name, METHODS, 'list methods such as GET and POST, or leave `methods` out for all of them'),
  );
});

export const cookieName = matching('a cookie name of letters, digits, `-`, `_` and `.`', TOKEN);

/** The patterns match canonical names. A name is dropped from every client's request, so none that HTTP needs can be taken. */
const RESERVED_HEADERS: [pattern: RegExp, what: string][] = [
  [/^(content-.*|transfer-encoding|trailers?|expect|host)$/, 'describes the request itself'],
  [/^(connection|keep-alive|te|upgrade|http2-settings|proxy-.*)$/, 'is a hop-by-hop header'],
  [/^((set-)?cookie|authorization)$/, "carries the client's own credentials"],
  [
    /^(accept(-encoding|-language)?|cache-control|if-.*|location|origin|range|referer|sec-.*|(x-)?user-agent)$/,
    'has a meaning of its own in HTTP',
  ],
  [
    /^(x-user-(id|username|name|email|tenant|roles|session|assertion)|x-request-id|x-gatehouse-.*)$/,
    'is set by the gateway itself',
  ],
  [
    /^(x-forwarded-(for|proto|host|prefix|method|uri)|forwarded|x-real-ip)$/,
    'tells where a request came from',
  ],
];

export const identityHeaderName = scalar('a header name', (name) => {
  if (!TOKEN.test(name)) {
    throw new InvalidValue(`${quote(name)} is not a header name`, 'use letters, digits and `-`');
  }
  const reserved = RESERVED_HEADERS.find(([pattern]) => pattern.test(canonicalName(name)));
  if (reserved) throw new InvalidValue(`${name} ${reserved[1]}`, 'choose another name, such as Remote-User');
  return name;
});

export const headerValue = matching('text on one line', /^\P{Cc}+$/u);

const FIELDS = `one of ${IDENTITY_FIELDS.join(', ')} or attributes.NAME`;

export const identityField = scalar<IdentityField, IdentityField>(FIELDS, (written) => {
  const known = IDENTITY_FIELDS.some((field) => field === written) || /^attributes\.\P{Cc}+$/u.test(written);
  if (known) return written as IdentityField;
  throw new InvalidValue(
    `${quote(written)} is not a field of the identity`,
    didYouMean(written, IDENTITY_FIELDS, `write ${FIELDS}`),
  );
});
