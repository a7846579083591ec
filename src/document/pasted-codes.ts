// Finds the codes of hand-ins in whatever a phone, a mail program or a learning platform has made of them.

const START = /xlens:(v\d+)=/i;
const SIGNS: Readonly<Record<string, string>> = {
  amp: '&',
  lt: '<',
  gt: '>',
  quot: '"',
  colon: ':',
  equals: '=',
  period: '.',
  plus: '+',
  sol: '/',
};

const character = (hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));

const withoutEntities = (text: string): string =>
  text.replace(/&(?:#(x[\da-f]{1,6}|\d{1,7})|([a-z]{2,20}));/gi, (_, number?: string, name = '') =>
    number ? String.fromCharCode(Number(`0${number}`)) : Object.hasOwn(SIGNS, name) ? SIGNS[name] : '',
  );

/** "<1 hour" in one cell and ">2 hours" in another make no tag, and nor does anything with a code inside. */
const withoutTags = (text: string): string =>
  text.replace(/<[a-z/!?][^<>]*>/gi, (tag) => (/xlens\W|xlens&/i.test(tag) ? tag : ''));

/** The parts of a mail that are in base64, decoded. */
const withoutBase64 = (text: string): string =>
  text.replace(/^(content-transfer-encoding: *base64\r?\n(?:.+\r?\n)*?\r?\n)([\w+/=\r\n]+)/gim, (all, head, body) => {
    try {
      return `${head}${atob(body)}\n`;
    } catch {
      return all;
    }
  });

const isMail = (text: string): boolean => /^content-transfer-encoding:/im.test(text);

function unwrapped(given: string): string {
  let text = given;
  if (text.startsWith('{\\rtf'))
    text = text.replace(/\\'([\da-f]{2})|\\[a-z]+-?\d* ?|[{}]/g, (_, hex?: string) => (hex ? character(hex) : ''));
  if (isMail(text)) text = withoutBase64(text);
  // Quoted-printable text need not come with its header. It ends its lines in "=", and writes the sign itself as "=3D".
  if (/^content-transfer-encoding: *quoted/im.test(text) || /xlens:v\d+=3D\S*=\r?\n/i.test(text))
    text = text.replace(/=\r?\n/g, '').replace(/=([\dA-F]{2})/g, (_, hex: string) => character(hex));
  // The escapes of JSON, and of an address.
  text = text.replace(/\\u([\da-f]{4})|%([\da-f]{2})|\\[nrt]/gi, (_, json?: string, address?: string) =>
    json || address ? character((json ?? address) as string) : '',
  );
  // An export may hold a page's escaped HTML.
  for (let round = 0; round < 2; round++) text = withoutEntities(withoutTags(text));
  return withoutTags(text).replace(/[\s\p{Cf}>\\]/gu, '');
}

/** Each code in the text, as the fragment of a link. One that is cut off or changed is among them. */
export function codesIn(text: string): string[] {
  const [, ...parts] = unwrapped(text).split(START);
  const codes = parts.flatMap((part, at) => {
    if (at % 2 === 1) return [];
    const [code] = /^[\w+/-]*(?:\.\w{0,6})?/.exec(parts[at + 1]) as RegExpExecArray;
    const packed = code.replaceAll('+', '-').replaceAll('/', '_');
    return `${part.toLowerCase()}=${packed.replace(/\.\w+$/, (sum) => sum.toLowerCase())}`;
  });
  // A mail has its text twice, plain and as HTML.
  return isMail(text) ? [...new Set(codes)] : codes;
}
