import { readFileSync } from 'node:fs';

const STYLE = readFileSync(new URL('style.css', import.meta.url), 'utf8');

/** @param {string} text */
const escapeHtml = (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param {string} header */
const capitalise = (header) => header.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

/** @param {Record<string, string>} identity Header values, by lower-case name. */
export function renderPage(identity) {
  const name = identity['x-user-name'] ?? identity['x-user-username'] ?? identity['x-user-email'] ?? 'there';
  const rows = Object.entries(identity).map(
    ([header, value]) => `<dt>${escapeHtml(capitalise(header))}</dt><dd>${escapeHtml(value)}</dd>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Example app</title>
  <style>${STYLE}</style>
</head>
<body>
  <main>
    <header>
      <h1>Hello, <bdi>${escapeHtml(name)}</bdi></h1>
      <form method="post" action="/auth/sign-out"><button>Log out</button></form>
    </header>
    <p>This example app has no sign-in code. Gatehouse checked your cookies and sent it these headers:</p>
    <dl>${rows.join('')}</dl>
    <p>To put your own app here, run <code>npm start -- --upstream http://127.0.0.1:3000</code>.</p>
  </main>
</body>
</html>
`;
}
