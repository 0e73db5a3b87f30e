// Shows every page in a language that has no Latin letters, so that any English word has bypassed the messages.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { builtInCatalogue } from '../../src/base/catalogues.js';
import { placeholdersOf } from '../../src/config/locale/check-message.js';
import { startTourGateway, tourPages } from '../support/page-tour.ts';
import { tempDir } from '../support/programs.ts';
import { loadPages } from '../support/routes.ts';

/** Replaces the letters of a message's own text, and keeps its syntax. */
function disguise(message) {
  const names = placeholdersOf(message).map(({ name }) => name);
  const syntax = `\\{(?:${[...names, '\\0'].join('|')})(?:\\}|, \\w+)|</?\\w+>|(?<=[,}] )(?:one|other) (?=\\{)`;
  return message.replace(new RegExp(`(${syntax})|[a-z]`, 'gi'), (_, kept) => kept ?? 'ж');
}

/** Names from the config and the protocols, and the languages' own names. */
const NEVER_TRANSLATED = new Set(
  `admin root Root English Español Português Français Deutsch GET POST PUT PATCH DELETE OPTIONS FORBIDDEN totp passkey oidc north`.split(
    ' ',
  ),
);

const SHOWN_ONLY_WITH_AN_ERROR = ['/sign-in/passkey', '/oidc/:name', '/oidc/:name/callback', '/device-proof'];
const ONLY_REDIRECTS = ['/sign-in/continue'];

function wordsIn(html) {
  const attributes = html.matchAll(
    / (?:alt|aria-label|placeholder|title|data-(?:label|heading|copied|copy-failed|hide))="([^"]*)"/g,
  );
  // What is quoted as code stays as it is, unless it is a remark in brackets.
  const text = html
    .replace(/<code>(\([^<]*\))<\/code>/g, ' $1 ')
    .replace(/<(code|pre|textarea)\b.*?<\/\1>|<p class="secret".*?<\/p>|<[^>]*>/gs, ' ');
  return (
    [text, ...[...attributes].map(([, value]) => value)]
      // Eight capitals with a hyphen are a device's code.
      .flatMap((each) => each.replace(/&\w+;|https?:\/\/\S+|\b[A-Z]{4}-[A-Z]{4}\b/g, ' ').split(/[\s(),:]+/))
      .map((word) => word.replace(/[.?]$/, ''))
      // A word with a digit, a dot, an underscore or a slash is an identifier or an address.
      .filter((word) => /^[\p{Script=Latin}'’-]{2,}$/u.test(word) && !NEVER_TRANSLATED.has(word))
  );
}

test('a word that is not from a message is noticed', () => {
  expect(wordsIn(`<p title="Hint">${disguise('Delete it?')} Sure. <code>id</code> ana1</p>`)).toEqual([
    'Sure',
    'Hint',
  ]);
});

test('no page, and no error of a badly filled form, has a word that is not from a message', async () => {
  const folder = tempDir();
  const messages = Object.entries(builtInCatalogue('en')).map(([key, text]) => [key, disguise(text)]);
  writeFileSync(join(folder, 'ru.json'), JSON.stringify(Object.fromEntries(messages)));
  const gateway = await startTourGateway({ locale: { default: 'ru', folder } });
  const paths = (await loadPages()).map(({ path }) => path);
  const toPattern = (path) => new RegExp(`^/auth${path.replace(/:\w+/g, '[^/?]+')}(\\?|$)`);
  const found = new Map();
  const unseen = new Set(paths);

  await tourPages(gateway, paths, (target, { status, text, headers }) => {
    if (!headers['content-type']?.startsWith('text/html')) return;
    const path = paths.find((each) => toPattern(each).test(target));
    if (status === 200 || SHOWN_ONLY_WITH_AN_ERROR.includes(path)) unseen.delete(path);
    for (const word of wordsIn(text)) if (!found.has(word)) found.set(word, target);
  });

  expect(Object.fromEntries(found)).toEqual({});
  // If a new page is listed here, add what leads to it to test/support/page-tour.ts.
  expect([...unseen]).toEqual(ONLY_REDIRECTS);
}, 60_000);
