import { SECOND } from '../base/clock.js';
import type { Logger } from '../base/logger.js';
import { messageOf } from '../base/setup-error.js';
import type { Config } from '../config/config.js';
import { Outbox } from './outbox.js';

export interface Mail {
  to: string;
  subject: string;
  text: string;
}

type MailConfig = Pick<Config, 'mail' | 'dataDir' | 'publicUrl'>;

const MOST_UNDER_WAY = 200;
const PATIENCE = 10 * SECOND;
const PATIENCE_AT_CLOSE = 2 * SECOND;

/** Sends in the background, so that no reply waits for a mail server or tells by its timing that there was a mail. */
export class Mailer {
  private readonly underWay = new Set<Promise<void>>();
  private readonly outbox: Outbox;
  private readonly from: string;

  constructor(
    private readonly config: MailConfig,
    private readonly log: Logger,
  ) {
    this.outbox = new Outbox(config.dataDir);
    this.from = config.mail.from ?? `no-reply@${new URL(config.publicUrl ?? 'http://localhost').hostname}`;
  }

  send(mail: Mail): void {
    const report = (cause: string) =>
      this.log.error({ cause, subject: mail.subject }, 'Could not send a mail');
    if (this.underWay.size >= MOST_UNDER_WAY) return report('too many are waiting for the mail server');
    const sending = this.deliver(mail)
      .catch((error: unknown) => report(messageOf(error)))
      .finally(() => this.underWay.delete(sending));
    this.underWay.add(sending);
  }

  sweep(): Promise<void> {
    return this.outbox.sweep();
  }

  async close(): Promise<void> {
    let timer: NodeJS.Timeout | undefined;
    const timeUp = new Promise((resolve) => (timer = setTimeout(resolve, PATIENCE_AT_CLOSE)));
    await Promise.race([Promise.all(this.underWay), timeUp]);
    clearTimeout(timer);
  }

  private async deliver({ to, subject, text }: Mail): Promise<void> {
    const { createTransport } = await import('nodemailer');
    // As an object, the address is not parsed as a list.
    const message = { from: this.from, to: { name: '', address: to }, subject, text };
    const { smtp: url } = this.config.mail;
    if (url === undefined) {
      const composed = await createTransport({
        streamTransport: true,
        buffer: true,
        newline: 'windows',
      }).sendMail(message);
      const file = await this.outbox.add(composed.message as Buffer);
      this.log.info({ file }, 'No mail server is set, so a mail was written to a file');
    } else {
      const timeouts = {
        connectionTimeout: PATIENCE,
        greetingTimeout: PATIENCE,
        socketTimeout: 3 * PATIENCE,
      };
      await createTransport({ url, ...timeouts }).sendMail(message);
    }
  }
}
