import type { IncomingMessage, ServerResponse } from 'node:http';
import send from 'send';
import { GatewayError } from '../base/errors.js';
import { percentDecode } from '../base/url-path.js';
import { splitAtPrefix } from '../core/policy/route-table.js';
import type { Inbound } from '../http/inbound.js';
import { isNavigation } from '../http/page-load.js';
import type { HttpRuntime } from '../http/runtime.js';
import { Gate, type Admitted } from './gate.js';
import { isHidden, StaticFolder, type StaticFile } from './static-folder.js';

interface Choice {
  file: StaticFile;
  /** `folder`: the address of a folder with an index, but without its final slash. */
  as: 'file' | 'folder' | 'deep-link';
}

const INDEX = 'index.html';
const FILE_HEADERS = [
  'Accept-Ranges',
  'Content-Length',
  'Content-Range',
  'Content-Type',
  'ETag',
  'Last-Modified',
];

/** Answers a request that was admitted to a route with `static`. The promise never rejects. */
export async function serveStatic(
  runtime: HttpRuntime,
  inbound: Inbound,
  request: IncomingMessage,
  response: ServerResponse,
  admitted: Admitted,
): Promise<void> {
  try {
    if (inbound.method !== 'GET' && inbound.method !== 'HEAD') {
      response.setHeader('Allow', 'GET, HEAD');
      throw new GatewayError('METHOD_NOT_ALLOWED');
    }
    const folder = admitted.route.static && (await StaticFolder.open(admitted.route.static, runtime.config));
    const choice = folder && (await choose(folder, inbound, admitted));
    if (
      !folder ||
      !choice ||
      (await isDeniedByStricterRoute(runtime, inbound, admitted, folder, choice.file))
    ) {
      throw new GatewayError('NOT_FOUND');
    }
    const cookies = await runtime.renewedCookies(admitted.session);
    if (response.destroyed) return;

    if (cookies.length > 0) response.setHeader('Set-Cookie', cookies);
    response.setHeader(
      'Cache-Control',
      cookies.length > 0 ? 'no-store' : cacheControl(admitted, choice.file),
    );
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('X-Request-Id', inbound.id);
    if (choice.as === 'deep-link') response.appendHeader('Vary', 'Accept');
    if (choice.as === 'folder') redirectToSlash(inbound, response);
    else await sendFile(request, response, choice.file);
  } catch (error) {
    if (!response.headersSent) for (const name of FILE_HEADERS) response.removeHeader(name);
    await runtime
      .sendErrorWithCookies(inbound, response, error, admitted.session)
      .catch(() => response.destroy());
  }
}

async function choose(
  folder: StaticFolder,
  inbound: Inbound,
  { route }: Admitted,
): Promise<Choice | undefined> {
  const { rest } = splitAtPrefix(route, inbound.path);
  const names = percentDecode(Buffer.from(rest, 'latin1').toString())
    .split('/')
    .filter((name) => name !== '');
  if (isHidden(names)) return undefined;

  const endsInSlash = inbound.path.endsWith('/');
  const file = endsInSlash ? undefined : await folder.find(names);
  if (file) return { file, as: 'file' };
  const index = await folder.find([...names, INDEX]);
  if (index) return { file: index, as: endsInSlash || route.exact ? 'file' : 'folder' };
  const app = isDeepLink(inbound, names) && (await folder.find([INDEX]));
  return app ? { file: app, as: 'deep-link' } : undefined;
}

/** A script or an image that is missing must not come back as HTML, nor must what a program probes for. */
function isDeepLink(inbound: Inbound, names: readonly string[]): boolean {
  if (names[0] === '.well-known') return false;
  if (isNavigation(inbound)) return true;
  const { accept = '*/*', 'sec-fetch-dest': destination = 'empty' } = inbound.headers;
  return !names.at(-1)?.includes('.') && destination === 'empty' && /text\/html|\*\/\*/.test(accept);
}

/** Whether a stricter route covers the file, which an index, a deep link or a symbolic link could go around. */
async function isDeniedByStricterRoute(
  runtime: HttpRuntime,
  inbound: Inbound,
  { route, identity }: Admitted,
  folder: StaticFolder,
  file: StaticFile,
): Promise<boolean> {
  const path = [route.path.replace(/\/$/, ''), ...file.names.map(encodeURIComponent)].join('/');
  const gate = Gate.for(runtime);
  const forFile = { ...inbound, path, target: path, headers: {} };
  const direct = gate.admitAs(forFile, identity);
  // An exact route is there to serve its index, though the index's own address falls to a wider route.
  const fallsOutside = route.exact && (direct.route?.path.length ?? 0) <= route.path.length;
  if (direct.error && !fallsOutside) return true;
  const inner = await folder.innerRoutesOf(file);
  return inner.length > 0 && inner.every((each) => gate.admitToRoute(each, forFile, identity).error);
}

function cacheControl({ route }: Admitted, { path }: StaticFile): string {
  const audience = route.access === 'public' ? 'public' : 'private';
  return `${audience}, ${/\.html?$/i.test(path) ? 'no-cache' : 'max-age=0'}`;
}

/** The index's relative links need the final slash. The location is relative, so that `//x` cannot become a host. */
function redirectToSlash({ path, target }: Inbound, response: ServerResponse): void {
  const location = `.${path.slice(path.lastIndexOf('/'))}/${target.slice(path.length)}`;
  response.writeHead(301, { Location: location, 'Content-Length': 0 }).end();
}

function sendFile(request: IncomingMessage, response: ServerResponse, { path }: StaticFile): Promise<void> {
  return new Promise((resolve, reject) => {
    response.once('close', resolve);
    // The path has been checked, and the folder itself may well lie below one with a dot.
    send(request, encodeURIComponent(path), { dotfiles: 'allow', index: false, cacheControl: false })
      .on('directory', () => reject(new GatewayError('NOT_FOUND')))
      .on('error', (error: Error & { status: number }) => {
        if (error.status !== 412 && error.status !== 416) {
          return reject(error.status === 404 ? new GatewayError('NOT_FOUND') : error);
        }
        // Like 304, these answer a condition on the file and are not gateway errors.
        response.removeHeader('Content-Type');
        response.writeHead(error.status, { 'Content-Length': 0 }).end();
      })
      .pipe(response);
  });
}
