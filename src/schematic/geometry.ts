export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Text, centred vertically on its point. */
export interface Caption extends Point {
  readonly text: string;
  readonly anchor: 'start' | 'middle' | 'end';
  readonly style: 'name' | 'pin' | 'sign' | 'title';
}

/** To half a pixel, so that points which ELK means to be level compare equal. */
export const snap = (length: number): number => Math.round(length * 2) / 2;

export const moved = <T extends Point>(point: T, by: Point): T => ({ ...point, x: point.x + by.x, y: point.y + by.y });

export const grown = ({ x, y, width, height }: Box, by: number): Box => ({
  x: x - by,
  y: y - by,
  width: width + 2 * by,
  height: height + 2 * by,
});

export function enclosing(a: Box, b: Box): Box {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

export const polyline = (points: readonly Point[]): string => `M${points.map(({ x, y }) => `${x} ${y}`).join('L')}`;

export const circle = (x: number, y: number, radius: number): string =>
  `M${x - radius} ${y}a${radius} ${radius} 0 1 0 ${2 * radius} 0a${radius} ${radius} 0 1 0 ${-2 * radius} 0Z`;

export const rectangle = (x: number, y: number, width: number, height: number): string =>
  `M${x} ${y}h${width}v${height}h${-width}Z`;

export function roundedRectangle(x: number, y: number, width: number, height: number, radius = 7): string {
  const turn = (dx: number, dy: number): string => `a${radius} ${radius} 0 0 1 ${dx * radius} ${dy * radius}`;
  const [across, down] = [width - 2 * radius, height - 2 * radius];
  return `M${x + radius} ${y}h${across}${turn(1, 1)}v${down}${turn(-1, 1)}h${-across}${turn(-1, -1)}v${-down}${turn(1, -1)}Z`;
}

/** Moves a path whose absolute commands are M, L, Q, H and V. */
export function movedPath(path: string, { x, y }: Point): string {
  return path.replace(/([MLQHV])([^A-Za-z]*)/g, (_, command: string, numbers: string) => {
    const move = (number: string, i: number): number => snap(Number(number) + (command === 'V' || i % 2 ? y : x));
    return command + numbers.split(' ').map(move).join(' ');
  });
}

/** A generous guess that needs no font, so that the page and the command line lay out alike. */
export function textWidth(text: string, size: number): number {
  let ems = 0;
  for (const letter of text) {
    if (/[iljtfr.,:;'′[\]()/|! ]/.test(letter)) ems += 0.42;
    else if (/[mwMW@%→…]|[^\0-\u2e7f]/u.test(letter)) ems += 1;
    else ems += /[A-Z¬]/.test(letter) ? 0.74 : 0.64;
  }
  return Math.ceil(ems * size);
}

/** Cuts out the middle, for it is the end of a hierarchical name that tells it from its neighbours. */
export function shortened(text: string, length = 24): string {
  const letters = [...text];
  if (letters.length <= length) return text;
  const head = Math.floor(length / 3);
  return `${letters.slice(0, head).join('')}…${letters.slice(head + 1 - length).join('')}`;
}

export const overlaps = (a: Box, b: Box): boolean =>
  a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
