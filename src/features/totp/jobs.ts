import type { Jobs } from '../../core/sweep.js';
import { totpSecrets } from './secrets.js';

export const jobs: Jobs = {
  async 'authenticator keys'(services) {
    const secrets = totpSecrets(services);
    while (await services.database.write((tx) => secrets.reseal(tx)));
  },
};
