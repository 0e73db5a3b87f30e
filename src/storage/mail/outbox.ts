import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rename, rm, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY } from '../../base/clock.js';

const RETENTION_MS = 7 * DAY;

/** Stores mails as `.eml` files when there is no mail server. Their names start with the time, so that they sort. */
export class Outbox {
  private readonly folder: string;

  constructor(dataDir: string) {
    this.folder = join(dataDir, 'outbox');
  }

  async add(message: Buffer): Promise<string> {
    const path = join(this.folder, `${Date.now()}-${randomBytes(4).toString('hex')}`);
    await mkdir(this.folder, { recursive: true, mode: 0o700 });
    // Whoever watches the folder must never read half a mail.
    await writeFile(`${path}.part`, message, { mode: 0o600 });
    await rename(`${path}.part`, `${path}.eml`);
    return `${path}.eml`;
  }

  async sweep(): Promise<void> {
    for (const name of existsSync(this.folder) ? await readdir(this.folder) : []) {
      const writtenAt = Number(/^(\d+)-[\da-f]{8}\.(?:eml|part)$/.exec(name)?.[1]);
      if (writtenAt < Date.now() - RETENTION_MS) await rm(join(this.folder, name), { force: true });
    }
  }
}
