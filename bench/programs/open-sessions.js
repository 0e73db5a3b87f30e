// Signs users in without their passwords, which for 100,000 would take many minutes.
// Arguments: the config file, the first user's number, the number after the last, and a file for the cookies.
import { writeFileSync } from 'node:fs';
import { Command } from 'commander';
import { findAccounts } from '../../dist/core/users/account-table.js';
import { chunks } from '../../dist/base/chunks.js';
import { createCli } from '../../dist/cli/create-cli.js';
import { nativeSignInPolicy } from '../../dist/core/sign-in/sign-in.js';
import { firstUsers } from '../lib/users.js';

const [config, from, to, output = ''] = process.argv.slice(2);

// The user agent is as long as a browser's, since it is stored with the session.
const client = {
  address: '203.0.113.100',
  userAgent:
    'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
};

await createCli(new Command()).withServices({ config }, async (services) => {
  const opening = { policy: nativeSignInPolicy(services, 'cookie').session, method: 'password', client };
  const ids = firstUsers(Number(to))
    .slice(Number(from))
    .map(({ id }) => id);
  const cookies = new Map();
  for (const batch of chunks(ids, 200)) {
    const accounts = await services.database.read((db) => findAccounts(db, batch));
    await Promise.all(
      accounts.map(async (account) => {
        const { access, refresh } = await services.sessions.open(account, opening);
        cookies.set(account.id, `accessToken=${access.value}; refreshToken=${refresh?.value}`);
      }),
    );
  }
  writeFileSync(output, ids.map((id) => cookies.get(id)).join('\n'));
});
