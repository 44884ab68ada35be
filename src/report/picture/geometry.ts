/** In points, with `y` growing downwards. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A rectangle around a centre. */
export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** A cubic Bézier curve. */
export type Curve = readonly [Point, Point, Point, Point];

export const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

export const between = (a: Point, b: Point, t: number): Point => ({
  x: a.x + (b.x - a.x) * t,
  y: a.y + (b.y - a.y) * t,
});

/** The unit vector at a right angle to the line from `a` to `b`. */
export function normal(a: Point, b: Point): Point {
  const length = distance(a, b) || 1;
  return { x: (b.y - a.y) / length, y: (a.x - b.x) / length };
}

export const moved = ({ x, y }: Point, direction: Point, length: number): Point => ({
  x: x + direction.x * length,
  y: y + direction.y * length,
});

export function contains(box: Box, { x, y }: Point): boolean {
  return Math.abs(x - box.x) <= box.width / 2 && Math.abs(y - box.y) <= box.height / 2;
}

/** De Casteljau's construction, with its own parameter for each of the three rounds. */
function blossom([a, b, c, d]: Curve, r: number, s: number, t: number): Point {
  const [ab, bc, cd] = [between(a, b, r), between(b, c, r), between(c, d, r)];
  return between(between(ab, bc, s), between(bc, cd, s), t);
}

export const pointAt = (curve: Curve, t: number): Point => blossom(curve, t, t, t);

export function part(curve: Curve, s: number, t: number): Curve {
  return [pointAt(curve, s), blossom(curve, s, s, t), blossom(curve, s, t, t), pointAt(curve, t)];
}

/** Where, going from `inside` towards `outside`, the curve leaves a region. */
export function exit(curve: Curve, inside: number, outside: number, isIn: (point: Point) => boolean): number {
  for (let round = 0; round < 12; round++) {
    const middle = (inside + outside) / 2;
    if (isIn(pointAt(curve, middle))) inside = middle;
    else outside = middle;
  }
  return outside;
}

/** Near enough for Helvetica, whose letters average a little over half their height. */
export function textWidth(text: string, size: number): number {
  const widthOf = (letter: string): number =>
    /[ijlft r.,:;[\]()-]/.test(letter) ? 0.31 : /[A-Zmw]|[^ -~]/.test(letter) ? 0.85 : 0.57;
  return size * [...text].reduce((sum, letter) => sum + widthOf(letter), 0);
}
