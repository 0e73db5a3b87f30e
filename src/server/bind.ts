import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { errorCode, errorMessage, SetupError } from '../base/setup-error.js';
import type { Address } from '../config/config.js';

const BIND_ERRORS: Record<string, string> = {
  EADDRINUSE: 'the port is already in use',
  EACCES: 'this user may not use that port',
  EADDRNOTAVAIL: 'this machine has no such address',
  ENOTFOUND: 'the host name is unknown',
};

/** Resolves with the address that was bound. `setting` is how the operator would choose another. */
export async function bind(server: Server, { host, port }: Address, setting: string): Promise<Address> {
  try {
    await once(server.listen({ host, port, backlog: 4096 }), 'listening');
  } catch (error) {
    const cause = BIND_ERRORS[errorCode(error) ?? ''] ?? errorMessage(error);
    throw new SetupError(
      `Cannot listen on ${hostAndPort({ host, port })}: ${cause}. Choose another with ${setting}.`,
    );
  }
  return { host, port: (server.address() as AddressInfo).port };
}

export function hostAndPort({ host, port }: Address): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
