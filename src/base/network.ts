import ipaddr from 'ipaddr.js';

/** Returns the network that counts as one client. An IPv6 subscriber has a whole /64 to choose from. */
export function clientNetwork(address = ''): string {
  if (!address.includes(':') || !ipaddr.IPv6.isValid(address)) return address;
  const parsed = ipaddr.process(address);
  return parsed instanceof ipaddr.IPv6
    ? `${new ipaddr.IPv6([...parsed.parts.slice(0, 4), 0, 0, 0, 0]).toString()}/64`
    : parsed.toString();
}
