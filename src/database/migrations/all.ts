import { accounts } from './001-accounts.js';
import { audit } from './002-audit.js';
import { organisation } from './003-organisation.js';
import { credentials } from './004-credentials.js';

export const MIGRATIONS = [accounts, audit, organisation, credentials];
