import { open, startUpstream } from './http.ts';

/**
 * A balancer that sends each request to the next of its `nodes`. It lists the forms that it is sent in `posts`.
 * After `holdNextPost()` the next form is forwarded and its response is never delivered, as on a slow network.
 */
export async function startBalancer() {
  let turn = 0;
  let onHeld;
  const server = await startUpstream((request, response) => {
    const { method, url, headers } = request;
    const isForm = method === 'POST' && headers['sec-fetch-mode'] === 'navigate';
    const held = isForm && onHeld;
    if (isForm) {
      balancer.posts.push(url);
      onHeld = undefined;
    }
    // Assets do not advance the rotation, so that a page and the redirect after it always reach different nodes.
    const node = balancer.nodes[url.includes('/assets/') ? 0 : turn++ % balancer.nodes.length];
    const forwarded = open(node.url, url, { method, headers });
    forwarded.on('error', () => response.destroy());
    forwarded.on('response', (answer) => {
      if (!held) return answer.pipe(response.writeHead(answer.statusCode, answer.rawHeaders));
      answer.resume();
      held();
    });
    request.pipe(forwarded);
  });
  const balancer = {
    url: server.url.replace('127.0.0.1', 'localhost'),
    nodes: [],
    posts: [],
    holdNextPost: () => new Promise((resolve) => (onHeld = resolve)),
  };
  return balancer;
}
