// Marks for the pictures. Across, a place is a fraction of the width, so text keeps its size on a phone; down, pixels.
import type { Coverage } from '../coverage.ts';
import { idText } from '../html.ts';
import type { Vocabulary } from '../vocabulary.ts';

/** What a picture shows of a solve. */
export interface Answer {
  readonly chosen: Uint8Array;
  readonly coverage: Coverage;
  /** [n] absent where every element is covered */
  readonly isUncovered?: Uint8Array;
  readonly words: Vocabulary;
}

/** A drawing of the instance with the cover marked. */
export interface Picture {
  readonly svg: string;
  readonly caption: string;
}

export interface Spot {
  readonly x: number;
  readonly y: number;
}

/** A mark's CSS class, and the id that hovering over it shows. */
export interface Look {
  readonly style: string;
  readonly id?: string;
}

export const percent = (x: number): string => `${(100 * x).toFixed(2)}%`;

function mark(tag: string, place: string, { style, id }: Look): string {
  return `<${tag} class="${style}" ${place}>${id === undefined ? '' : `<title>${idText(id)}</title>`}</${tag}>`;
}

export const chosenStyle = (chosen: number | boolean): string => (chosen ? 'chosen' : 'other');

export const dot = ({ x, y }: Spot, radius: number, look: Look): string =>
  mark('circle', `cx="${percent(x)}" cy="${y.toFixed(1)}" r="${radius}"`, look);

export const line = (from: Spot, to: Spot, look: Look): string =>
  mark('line', `x1="${percent(from.x)}" y1="${from.y.toFixed(1)}" x2="${percent(to.x)}" y2="${to.y.toFixed(1)}"`, look);

/** HTML of at most `room` characters. */
export const shortened = (text: string, room: number): string =>
  idText(text.length > room ? `${text.slice(0, room - 1)}…` : text);

export function label({ x, y }: Spot, text: string, anchor: 'start' | 'middle' | 'end', room = 16): string {
  return `<text x="${percent(x)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${shortened(text, room)}</text>`;
}

/** `attributes` is trusted HTML. */
export function picture(caption: string, height: number, marks: readonly string[], attributes = ''): Picture {
  const frame = `width="100%" height="${height}" role="img" aria-label="${caption}" ${attributes}`;
  return { caption, svg: `<div class="picture"><svg ${frame}>\n${marks.join('\n')}\n</svg></div>` };
}
