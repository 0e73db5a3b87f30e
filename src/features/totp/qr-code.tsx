import { encode } from 'uqr';
import type { Text } from '../../ui/text.js';
import { useView } from '../../ui/view.js';

/** Dark on light in both colour schemes, with the margin that scanners need. */
export function QrCode({ text, label }: { text: string; label: Text }) {
  const { plainText } = useView();
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const squares = data.flatMap((row, y) => row.map((dark, x) => (dark ? `M${x} ${y}h1v1h-1z` : '')));
  return (
    <svg
      class="qr"
      role="img"
      aria-label={plainText(label)}
      viewBox={`0 0 ${size} ${size}`}
      shape-rendering="crispEdges"
    >
      <path d={squares.join('')} />
    </svg>
  );
}
