import { InputError } from '../../base/errors.ts';
import type { SvgFile } from '../../schematic/figure/svg.ts';

/** Enough for print, within the canvas limits of the browsers on phones. */
const SCALE = 3;
const MAX_PIXELS = 16_000_000;
const MAX_SIDE = 16_000;

export const svgUrl = ({ text }: SvgFile): string => `data:image/svg+xml,${encodeURIComponent(text)}`;

export async function toPng(svg: SvgFile): Promise<Blob> {
  const { width, height } = svg;
  const scale = Math.min(SCALE, Math.sqrt(MAX_PIXELS / (width * height)), MAX_SIDE / Math.max(width, height));
  const image = new Image();
  image.src = svgUrl(svg);
  await image.decode();
  const canvas = document.createElement('canvas');
  canvas.width = Math.floor(scale * width);
  canvas.height = Math.floor(scale * height);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!png) throw new InputError('This browser cannot make a picture so large. Save the schematic as SVG.');
  return png;
}
