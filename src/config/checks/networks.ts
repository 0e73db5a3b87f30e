import { rangeTest, withoutHostBits } from '../../base/network.js';
import { expandNetworks } from '../networks.js';
import { quote, type Path } from '../problems.js';
import { didYouMean } from '../suggest.js';
import { isNetworkName } from '../values/network.js';
import { listRoutes, type CheckContext } from './check.js';

interface NetworkList {
  entries: (string | undefined)[];
  at: Path;
}

const isLoopback = rangeTest(['127.0.0.0/8', '::1']);

/** Two ranges overlap only if one holds the other. A client may connect from any address in 127.0.0.0/8. */
function overlapsLoopback(range: string): boolean {
  const [address = ''] = range.split('/');
  return isLoopback(address) || ['127.0.0.1', '::1'].some(rangeTest([range]));
}

export function checkNetworks(context: CheckContext): void {
  const { draft } = context;
  const uses = [
    { rules: draft.admin, at: ['admin'] },
    ...listRoutes(draft).map(({ route, at }) => ({ rules: route, at })),
  ].flatMap(({ rules, at }): NetworkList[] =>
    rules?.networks ? [{ entries: rules.networks, at: [...at, 'networks'] }] : [],
  );
  for (const [name, entries = []] of Object.entries(draft.networks ?? {}))
    checkEntries({ entries, at: ['networks', name] }, context);
  for (const list of uses) {
    checkEntries(list, context);
    checkReachable(list, context);
  }
}

function checkEntries({ entries, at }: NetworkList, { draft: { networks }, findings }: CheckContext): void {
  for (const [index, entry] of entries.entries()) {
    if (entry === undefined) continue;
    if (!isNetworkName(entry)) {
      const whole = withoutHostBits(entry);
      if (whole)
        findings.warn(
          [...at, index],
          `${entry} admits all of ${whole}`,
          `write ${whole}, or the address alone`,
        );
    } else if (networks && !Object.hasOwn(networks, entry)) {
      findings.error(
        [...at, index],
        `there is no network named ${quote(entry)}`,
        didYouMean(
          entry,
          Object.keys(networks),
          'declare it under `networks`, or write a range such as 10.0.0.0/8',
        ),
      );
    }
  }
}

/** Behind a proxy that is not trusted, every client has the proxy's address, so a list admits nobody or everybody. */
function checkReachable({ entries, at }: NetworkList, { draft, findings }: CheckContext): void {
  if (draft.trustedProxies?.length !== 0) return;
  const host = draft.listen?.host ?? '';
  const fix = 'list the proxy in front in `trustedProxies`';
  const listensOnLoopback = host === 'localhost' || isLoopback(host);
  if (listensOnLoopback && !expandNetworks(entries, draft.networks).some(overlapsLoopback)) {
    findings.warn(
      at,
      'this locks everyone out: the gateway listens on loopback and trusts no proxy, so every client has a loopback address',
      `${fix}, or change \`listen\``,
    );
  } else if (draft.publicUrl?.startsWith('https:') && !draft.tls) {
    findings.warn(
      at,
      "this locks everyone out or lets everyone in: a proxy in front ends TLS but is not trusted, so every client has that proxy's address",
      fix,
    );
  }
}
