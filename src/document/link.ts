import { deflateSync, Inflate, strFromU8, strToU8 } from 'fflate';
import { InputError } from '../base/errors.ts';

/** Mail and chat programs tend to cut links that are longer. */
export const COMFORTABLE_LINK_LENGTH = 2000;

/** Chromium refuses an address of more than 2 MiB. */
export const LONGEST_LINK = 2_000_000;

/** Firefox takes 1,048,576 characters, which leaves room for a step and for `&embed`. */
export const LONGEST_LINK_IN_FIREFOX = 1_048_500;

const LARGEST_UNPACKED = 64 << 20;

/** The fragment's key, which names the packing: deflate with the dictionary below, in base64url, and a checksum. */
const KEY = 'v1';

/** Primes the compressor with what most documents hold. It is a part of the packing: changing it breaks every link. */
const DICTIONARY = strToU8(
  '"steps":[{"title":"","text":"","highlight":[],"question":{"kind":"","prompt":"","document":{"panels":{},' +
    '"xSources":[],"settings":{"engine":"ternary","nodeLimit":"compare":"view":{"frame":"selected":"unrolled":true,' +
    '"panel":"pins":{"xlens":1,"title":"","note":"","circuit":{"name":".bench","text":"# )\\nINPUT()\\nOUTPUT()\\n\\n' +
    ' = DFF( = BUFF( = MUX( = NOT( = AND( = NAND( = OR( = NOR( = XOR( = XNOR()\\n"},' +
    '"stimulus":{"inputs":["","flipFlops":[],"sequences":[{"init":"","frames":["',
);

/** FNV-1a, in letters and digits only: programs that find links in text drop trailing punctuation. */
export function checksum(text: string): string {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return (hash >>> 2).toString(36).padStart(6, '0');
}

/** The URL fragment, without `#`, that carries a stored document or lesson. */
export function packFragment(stored: object): string {
  const bytes = deflateSync(strToU8(JSON.stringify(stored)), { level: 9, dictionary: DICTIONARY });
  const body = btoa(strFromU8(bytes, true)).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return `${KEY}=${body}.${checksum(body)}`;
}

/** What a fragment carries, or `undefined` where it carries nothing. */
export function unpackFragment(fragment: string): unknown {
  const [, key, packed = ''] = /^#?(v\d+)(?:=([^&]*))?(?:&|$)/.exec(fragment) ?? [];
  if (!key) return undefined;
  if (key !== KEY) throw new InputError('This link is from a newer xlens; update to open it.');
  if (packed.length > LONGEST_LINK) throw tooLarge();
  const [, body, sum] = /^([\w-]+)\.(\w{6})/.exec(packed) ?? [];
  if (!sum) throw new InputError('This link is cut off. Ask for the whole link, or for the document as a file.');
  const damaged = new InputError('This link is damaged: part of it is missing or was changed.');
  if (sum !== checksum(body)) throw damaged;
  try {
    return JSON.parse(inflate(strToU8(atob(body.replaceAll('-', '+').replaceAll('_', '/')), true)));
  } catch (error) {
    throw error instanceof InputError ? error : damaged;
  }
}

const tooLarge = (): InputError => new InputError('This link is too large to open. Ask for the document as a file.');

/** In small steps, so that a link that would unpack to gigabytes is refused before it has. */
function inflate(bytes: Uint8Array): string {
  const step = 4096;
  const decoder = new TextDecoder();
  let text = '';
  const inflater = new Inflate({ dictionary: DICTIONARY }, (chunk, last) => {
    text += decoder.decode(chunk, { stream: !last });
    if (text.length > LARGEST_UNPACKED) throw tooLarge();
  });
  for (let at = 0; at < bytes.length; at += step)
    inflater.push(bytes.subarray(at, at + step), at + step >= bytes.length);
  return text;
}

/** The whole link, or `undefined` where it would pass `longest`. */
export function linkTo(base: string, stored: object, longest = LONGEST_LINK): string | undefined {
  if (JSON.stringify(stored).length > LARGEST_UNPACKED) return undefined;
  const link = `${base.split('#', 1)[0]}#${packFragment(stored)}`;
  return link.length > longest ? undefined : link;
}
