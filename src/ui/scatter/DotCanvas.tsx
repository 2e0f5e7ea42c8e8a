import { rgb } from 'd3-color';
import { type ReactElement, useLayoutEffect, useMemo, useRef } from 'react';
import type { Palette } from '../common/palette.ts';
import { type Dots, excludedDots, shadeColours } from './dots.ts';
import { type Frame, MARGIN } from './frame.ts';

/** A disc as pixel offsets from its centre, and how much of each pixel it covers, out of 256. */
interface Stamp {
  offsets: Int32Array;
  covers: Uint16Array;
}

/** Spare pixels around the picture, so that no stamp needs a check at the edges. */
const borderFor = (pixelRatio: number): number => Math.ceil(8 * pixelRatio) + 1;

function stampOf(radius: number, stride: number): Stamp {
  const reach = Math.ceil(radius);
  const offsets: number[] = [];
  const covers: number[] = [];
  for (let y = -reach; y <= reach; y++) {
    for (let x = -reach; x <= reach; x++) {
      const cover = Math.min(1, radius + 0.5 - Math.hypot(x, y));
      if (cover < 0.1) continue;
      offsets.push(y * stride + x);
      covers.push(Math.round(256 * cover));
    }
  }
  return { offsets: Int32Array.from(offsets), covers: Uint16Array.from(covers) };
}

/** Paints dots straight into pixels, which is many times quicker than a canvas path for each. */
function paintDots(
  image: ImageData,
  frame: Frame,
  { rows, shades }: Dots,
  colours: readonly string[],
  pixelRatio: number,
): void {
  const pixels = new Uint32Array(image.data.buffer);
  const packed = Uint32Array.from(colours, (colour) => {
    const { r, g, b } = rgb(colour);
    return (b << 16) | (g << 8) | r;
  });
  const border = borderFor(pixelRatio);
  const stamps = new Map<number, Stamp>();
  for (let i = 0; i < rows.length; i++) {
    const row = rows[i];
    const power = frame.powerMw[row];
    let stamp = stamps.get(power);
    if (!stamp) stamps.set(power, (stamp = stampOf(frame.radiusOf(power) * pixelRatio, image.width)));
    const { offsets, covers } = stamp;
    const centre =
      (border + ((frame.y.pixels[row] * pixelRatio) | 0)) * image.width +
      border +
      ((frame.x.pixels[row] * pixelRatio) | 0);
    const colour = packed[shades[i]];
    for (let j = 0; j < offsets.length; j++) {
      const at = centre + offsets[j];
      const cover = covers[j];
      const under = pixels[at];
      if (cover === 256) pixels[at] = 0xff000000 | colour;
      else if (under === 0) pixels[at] = (cover << 24) | colour;
      else {
        // Red and blue are blended in one multiplication.
        const rest = 256 - cover;
        const redBlue = ((Math.imul(colour & 0xff00ff, cover) + Math.imul(under & 0xff00ff, rest)) >>> 8) & 0xff00ff;
        const green = (((colour & 0xff00) * cover + (under & 0xff00) * rest) >>> 8) & 0xff00;
        pixels[at] = ((255 - (((255 - (under >>> 24)) * rest) >> 8)) << 24) | redBlue | green;
      }
    }
  }
}

interface Props {
  frame: Frame;
  dots: Dots;
  allowed: Uint32Array;
  palette: Palette;
}

export function DotCanvas({ frame, dots, allowed, palette }: Props): ReactElement {
  const canvas = useRef<HTMLCanvasElement>(null);
  const pixelRatio = Math.min(2, devicePixelRatio);
  const [width, height] = [frame.width, frame.height].map((length) => Math.ceil(length * pixelRatio));
  const border = borderFor(pixelRatio);
  const background = useMemo(() => {
    const image = new ImageData(width + 2 * border, height + 2 * border);
    paintDots(image, frame, excludedDots(frame, allowed), [palette.excluded], pixelRatio);
    return image;
  }, [frame, allowed, palette, width, height, border, pixelRatio]);

  // Megabytes that were allocated for each frame of a drag would cost more than painting them.
  const image = useMemo(
    () => new ImageData(background.width, background.height),
    [background.width, background.height],
  );

  useLayoutEffect(() => {
    image.data.set(background.data);
    paintDots(image, frame, dots, shadeColours(palette), pixelRatio);
    canvas.current!.getContext('2d')!.putImageData(image, -border, -border);
    if (performance.getEntriesByName('first-plot').length === 0) performance.mark('first-plot');
  }, [image, background, frame, dots, palette, border, pixelRatio]);

  return (
    <canvas
      ref={canvas}
      {...{ width, height }}
      style={{ left: MARGIN.left, top: MARGIN.top, width: frame.width, height: frame.height }}
      aria-hidden
    />
  );
}
