/// <reference lib="dom" />
// With a bundler, this is `import { createClient } from 'gatehouse/client'`.
import { createClient } from './client.js';

const auth = createClient();
const element = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const live = element('live');
/** @type {WebSocket | undefined} */
let socket;

auth.subscribe((user) => {
  element('log-out').hidden = !user;
  element('sign-in').hidden = Boolean(user);
  element('console').hidden = !user?.permissions.includes('users.read');
  const who = element('who');
  if (who)
    who.textContent = user ? `Signed in as ${user.username ?? user.email ?? user.phone}` : 'Signed out';
  if (user && live && !socket) connect();
});

element('log-out').addEventListener('submit', async (event) => {
  event.preventDefault();
  element('problem').hidden = true;
  try {
    await auth.logout();
  } catch {
    element('problem').textContent = 'Logging out failed, so you may still be signed in. Try again.';
    element('problem').hidden = false;
    return;
  }
  // A protected page then leads to sign-in.
  location.reload();
});

function connect() {
  socket = new WebSocket(`${location.origin.replace('http', 'ws')}/live`);
  socket.onmessage = ({ data }) => {
    const { to, at } = JSON.parse(data);
    live.textContent = `Open for ${to}, at ${new Date(at).toLocaleTimeString()}`;
  };
  socket.onclose = () => {
    socket = undefined;
    live.textContent = 'Closed';
    // The session may have been ended on another device. If not, the socket is worth another try.
    const again = () => setTimeout(() => socket ?? connect(), 3000);
    auth.me().then((user) => user && again(), again);
  };
}
