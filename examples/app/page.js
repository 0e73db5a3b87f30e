/** @typedef {import('gatehouse/upstream').GatehouseUser} User */

/** @param {string} text */
const escapeHtml = (text) => text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);

/** @param {string} header */
const capitalise = (header) => header.replace(/\b[a-z]/g, (letter) => letter.toUpperCase());

/** @param {User} user */
const displayName = (user) => `<bdi>${escapeHtml(user.name ?? user.username ?? user.email ?? 'there')}</bdi>`;

const LINKS = { '/': 'Protected', '/public': 'Public', '/admin': 'Admins only', '/auth/account': 'Account' };

/**
 * @param {string} path
 * @param {string} content HTML.
 */
function layout(path, content) {
  const links = Object.entries(LINKS).map(
    ([href, label]) => `<a href="${href}"${href === path ? ' aria-current="page"' : ''}>${label}</a>`,
  );
  return `<!doctype html>
<html lang="en">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>Example app</title>
  <link rel="icon" href="data:,">
  <link rel="stylesheet" href="/public/style.css">
  <script type="module" src="/public/browser.js"></script>
</head>
<body>
  <header>
    <nav>${links.join('')}<a href="/auth/console" id="console" hidden>Console</a></nav>
    <form method="post" action="/auth/sign-out" id="log-out"><button>Log out</button></form>
    <a href="/auth/sign-in" id="sign-in" class="button" hidden>Sign in</a>
  </header>
  <main><p id="problem" role="alert" hidden></p>${content}</main>
</body>
</html>
`;
}

/**
 * @param {User} user
 * @param {Record<string, string>} identity Header values, by lower-case name.
 */
export function homePage(user, identity) {
  const rows = Object.entries(identity).map(
    ([header, value]) => `<dt>${escapeHtml(capitalise(header))}</dt><dd>${escapeHtml(value)}</dd>`,
  );
  return layout(
    '/',
    `<h1>Hello, ${displayName(user)}</h1>
    <p>This example app has no sign-in code. Gatehouse checked your cookies and sent it these headers:</p>
    <dl>${rows.join('')}</dl>
    <h2>Live</h2>
    <p>Log out in another tab, and watch both of these change.</p>
    <dl><dt>WebSocket</dt><dd id="live">Connecting</dd><dt>gatehouse/client</dt><dd id="who">Asking</dd></dl>
    <p>To put your own app here, run <code>npm start -- --upstream http://127.0.0.1:3000</code>.</p>`,
  );
}

export const publicPage = () =>
  layout(
    '/public',
    `<h1>Open to all</h1>
    <p>This route has <code>access: public</code>, so the app is not told who you are. Its script can still ask:</p>
    <dl><dt>gatehouse/client</dt><dd id="who">Asking</dd></dl>`,
  );

/** @param {User} user */
export const adminPage = (user) =>
  layout(
    '/admin',
    `<h1>Admins only</h1>
    <p>This route has <code>roles: [admin]</code>, and you, ${displayName(user)}, have that role.</p>
    <p>Make a user without it in the <a href="/auth/console">console</a>, and sign in as them to be turned away.</p>`,
  );

export const missingPage = () => layout('', '<h1>Not found</h1>');
