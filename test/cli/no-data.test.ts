import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gatehouse } from '../support/cli.ts';
import { PASSWORD } from '../support/gateway.ts';
import { tempDir } from '../support/programs.ts';

const WARNING = /There is no database in \S+data\b/;

describe('where there is no database', () => {
  test.each([
    ['users list --json', 0, /^\[\]$/m],
    ['users show ada', 1, /^$/],
    ['users export', 0, /username/],
    ['users import users.csv --dry-run', 0, /Would import 1 user/],
    ['sessions list root --json', 0, /^\[\]$/m],
    ['audit export', 0, /^id,at,type/m],
  ])('`%s` says so, answers as for a new one, and leaves no file', async (command, code, output) => {
    const [cwd, temporary] = [tempDir(), tempDir()];
    writeFileSync(join(cwd, 'users.csv'), 'username\nada\n');
    const result = await gatehouse(command.split(' '), { cwd, env: { TMPDIR: temporary } });
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(WARNING) });
    expect(result.stdout.replace('\ufeff', '')).toMatch(output);
    expect([readdirSync(cwd), readdirSync(temporary)]).toEqual([['users.csv'], []]);
  });

  test('an empty data folder stays empty until a command writes to it', async () => {
    const cwd = tempDir();
    mkdirSync(join(cwd, 'data'));
    expect((await gatehouse(['users', 'list'], { cwd })).stderr).toMatch(WARNING);
    expect(readdirSync(join(cwd, 'data'))).toEqual([]);

    await gatehouse(['users', 'add', 'ada', '--password-stdin'], { cwd, input: PASSWORD });
    expect(await gatehouse(['users', 'list'], { cwd })).toEqual({
      code: 0,
      stdout: expect.stringContaining('ada'),
      stderr: '',
    });
  });
});

test('a data folder that cannot be used is an error, and is not taken for a missing one', async () => {
  const cwd = tempDir();
  writeFileSync(join(cwd, 'data'), '');
  expect(await gatehouse(['users', 'list'], { cwd })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('it is a file'),
  });
});
