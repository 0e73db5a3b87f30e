import { lazyModule } from '../../base/lazy-module.js';
import type * as CodeMail from './code-mail.js';

/** The mails need the message formatter, which a gateway that only serves the API has no other use for. */
export const loadCodeMail = lazyModule<typeof CodeMail>('./code-mail.js', import.meta);
