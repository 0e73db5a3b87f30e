// Back and Reload through the DevTools protocol, since Playwright loses track of a page that comes out of the
// back/forward cache.
import { waitFor } from './programs.ts';

const SNAPSHOT = `({
  ready: document.readyState === 'complete' && !document.querySelector('[data-forward]'),
  url: location.href,
  heading: document.querySelector('h1')?.textContent,
  text: document.body?.innerText,
  passwords: [...document.querySelectorAll('[type=password]')].map((input) => input.value).join(''),
})`;

export async function watchHistory(page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Page.enable');
  let navigations = 0;
  let restored = 0;
  devtools.on('Page.frameNavigated', ({ type }) => {
    navigations++;
    if (type === 'BackForwardCacheRestore') restored++;
  });

  const evaluate = async (expression) =>
    (await devtools.send('Runtime.evaluate', { expression, returnByValue: true })).result.value;

  /** Returns what the tab shows once `move` has navigated, and the new page has stopped reloading itself. */
  async function after(move) {
    const before = navigations;
    await move();
    await waitFor(() => navigations > before, 'a navigation');
    return waitFor(async () => {
      const seen = navigations;
      const snapshot = await evaluate(SNAPSHOT).catch(() => undefined);
      return snapshot?.ready && seen === navigations && snapshot;
    }, 'the page to load');
  }

  async function go(steps) {
    const { currentIndex, entries } = await devtools.send('Page.getNavigationHistory');
    const entryId = entries[currentIndex + steps].id;
    return after(() => devtools.send('Page.navigateToHistoryEntry', { entryId }));
  }

  return {
    after,
    evaluate,
    back: () => go(-1),
    forward: () => go(1),
    reload: () => after(() => devtools.send('Page.reload')),
    /** How many pages lie behind this one, not counting the blank one that the tab began with. */
    depth: async () => (await devtools.send('Page.getNavigationHistory')).currentIndex - 1,
    restoredFromCache: () => restored,
  };
}
