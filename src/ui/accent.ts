// Any colour may be the accent, so the shades that must be read are worked out from it (WCAG 2 contrast).
type Rgb = number[];

const [BLACK, WHITE] = [parse('#000'), parse('#fff')];
/** The backgrounds in style.css on which the accent stands out least, and the way to more contrast. */
const LIGHT = { background: parse('#eef0f4'), towards: BLACK };
const DARK = { background: parse('#232936'), towards: WHITE };

const READABLE = 4.6;
const VISIBLE = 1.2;

/** The custom properties that style.css leaves open. */
export function accentCss(color: string): string {
  const root = ({ background, towards }: typeof LIGHT) => {
    const fill = shade(parse(color), towards, background, VISIBLE);
    const onFill = contrast(fill, WHITE) >= 4.5 ? WHITE : BLACK;
    const text = shade(parse(color), towards, background, READABLE);
    return `:root{--accent:${format(fill)};--on-accent:${format(onFill)};--accent-text:${format(text)}}`;
  };
  return `${root(LIGHT)}\n@media (prefers-color-scheme: dark){${root(DARK)}}\n`;
}

/** The shade nearest to the colour that has the contrast. */
function shade(color: Rgb, towards: Rgb, background: Rgb, wanted: number): Rgb {
  for (let share = 0; share < 1; share += 0.02) {
    const mixed = color.map((value, index) => Math.round(value + ((towards[index] ?? 0) - value) * share));
    if (contrast(mixed, background) >= wanted) return mixed;
  }
  return towards;
}

function contrast(a: Rgb, b: Rgb): number {
  const ratio = (luminance(a) + 0.05) / (luminance(b) + 0.05);
  return Math.max(ratio, 1 / ratio);
}

function luminance(color: Rgb): number {
  const [red = 0, green = 0, blue = 0] = color
    .map((value) => value / 255)
    .map((value) => (value <= 0.04045 ? value / 12.92 : ((value + 0.055) / 1.055) ** 2.4));
  return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
}

function parse(color: string): Rgb {
  const digits = color.length === 4 ? color.slice(1).replace(/./g, '$&$&') : color.slice(1);
  return [...Buffer.from(digits, 'hex')];
}

function format(color: Rgb): string {
  return `#${Buffer.from(color).toString('hex')}`;
}
