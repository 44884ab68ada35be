import {
  between,
  contains,
  distance,
  exit,
  moved,
  normal,
  part,
  pointAt,
  type Box,
  type Curve,
  type Point,
} from './geometry.js';

/** The side of the squares in which the canvas remembers what has been drawn. */
const CELL = 5;

/** How far an edge's two control points lie from the straight line. */
type Bend = readonly [number, number];

const DISTANCES = [16, 28, 42, 60, 85, 110, 140, 180].flatMap((size) => [size, -size]);

/** With what each costs, the cheapest first: an arc looks better than a hook or a wave. */
const BENDS = [
  { bend: [0, 0] as Bend, cost: 0 },
  ...DISTANCES.flatMap((size) => {
    const cost = 0.3 * Math.abs(size);
    const uneven: Bend[] = [
      [size, 0],
      [0, size],
      [size, -size],
    ];
    return [{ bend: [size, size] as Bend, cost }, ...uneven.map((bend) => ({ bend, cost: cost + 35 }))];
  }),
].sort((a, b) => a.cost - b.cost);

const LABEL_POSITIONS = [0.5, 0.4, 0.6, 0.3, 0.7, 0.2, 0.8, 0.12, 0.88];

/** What it costs to draw over a square that holds text or a line. */
const OVER_TEXT = 60;
const OVER_LINE = 7;
/** Edges that share more squares than this run side by side. */
const CELLS_OF_CROSSING = 7;

const cellOf = ({ x, y }: Point): number => Math.round(x / CELL) * 2 ** 20 + Math.round(y / CELL);

/**
 * Finds room for edges and labels among events that stand in fixed columns. Graphviz's own
 * routing of pinned nodes lets labels fall on lines and on each other.
 */
export class Canvas {
  private readonly texts = new Map<number, Box>();
  private readonly lines = new Map<number, Set<Curve>>();

  /** Where both sides are free, edges and labels go away from `middle`. */
  constructor(private readonly middle: Point) {}

  /** Keeps later edges and labels out of a box. */
  reserve(box: Box): void {
    for (const cell of cellsIn(box)) this.texts.set(cell, box);
  }

  /** The straightest curve from the rim of one box to that of another that keeps clear of what is drawn. */
  route(from: Box, to: Box): Curve {
    let best = curveBetween(from, to, [0, 0]);
    let least = Infinity;
    for (const { bend, cost: ofBend } of BENDS) {
      if (ofBend >= least) break;
      const curve = curveBetween(from, to, bend);
      const cells = pointsOn(curve).map(cellOf);
      const cost =
        ofBend +
        (distance(pointAt(curve, 0.5), this.middle) < distance(between(from, to, 0.5), this.middle) - 1
          ? 2
          : 0) +
        OVER_TEXT * this.textsIn(cells, [from, to]) +
        this.costOfLines(cells, distance(from, to));
      if (cost < least) [best, least] = [curve, cost];
    }
    for (const point of pointsOn(best)) {
      for (const cell of cellsIn({ ...point, width: CELL, height: CELL })) {
        this.lines.set(cell, (this.lines.get(cell) ?? new Set<Curve>()).add(best));
      }
    }
    return best;
  }

  /** The centre for a label beside a curve. */
  label(curve: Curve, width: number, height: number): Point {
    let best: Box = { ...pointAt(curve, 0.5), width, height };
    let least = Infinity;
    for (const t of LABEL_POSITIONS) {
      const on = pointAt(curve, t);
      const across = normal(pointAt(curve, t - 0.01), pointAt(curve, t + 0.01));
      const clearance = (Math.abs(across.x) * width + Math.abs(across.y) * height) / 2 + 4;
      for (const side of [1, -1]) {
        const box = { ...moved(on, across, side * clearance), width, height };
        // A label that is near another line could be taken for that line's.
        const around = { ...box, width: width + 3 * CELL, height: height + 3 * CELL };
        const cost =
          OVER_TEXT * this.textsIn(cellsIn(box), []) +
          OVER_LINE * this.linesIn(cellsIn(box), curve) +
          this.linesIn(cellsIn(around), curve) +
          20 * Math.abs(t - 0.5) +
          (distance(box, this.middle) < distance(on, this.middle) ? 1 : 0);
        if (cost < least) [best, least] = [box, cost];
      }
    }
    this.reserve({ ...best, width: width + CELL });
    return best;
  }

  /** A crossing costs the same at any angle, and more on a long edge, which has room to go round. */
  private costOfLines(cells: readonly number[], length: number): number {
    const met = cells.flatMap((cell) => [...(this.lines.get(cell) ?? [])]);
    const crossings = new Set(met).size;
    return (
      crossings * (10 + length / 14) + OVER_LINE * Math.max(0, met.length - crossings * CELLS_OF_CROSSING)
    );
  }

  private textsIn(cells: readonly number[], own: readonly Box[]): number {
    return cells.filter((cell) => this.texts.has(cell) && !own.includes(this.texts.get(cell)!)).length;
  }

  private linesIn(cells: readonly number[], own: Curve): number {
    return cells.filter((cell) => [...(this.lines.get(cell) ?? [])].some((curve) => curve !== own)).length;
  }
}

function curveBetween(from: Box, to: Box, bend: Bend): Curve {
  if (from === to) return loopAt(from);
  const across = normal(from, to);
  const control = (t: number, by: number): Point => moved(between(from, to, t), across, by);
  const whole: Curve = [from, control(0.25, bend[0]), control(0.75, bend[1]), to];
  const start = exit(whole, 0, 0.5, (point) => contains(from, point));
  const end = exit(whole, 1, 0.5, (point) => contains(to, point));
  return part(whole, start, end);
}

function loopAt({ x, y, width }: Box): Curve {
  const at = (dx: number, dy: number): Point => ({ x: x + width / 2 + dx, y: y + dy });
  return [at(0, -5), at(34, -22), at(34, 22), at(0, 5)];
}

function pointsOn(curve: Curve): Point[] {
  const length = distance(curve[0], curve[1]) + distance(curve[1], curve[2]) + distance(curve[2], curve[3]);
  const count = Math.ceil(length / (CELL - 1)) + 1;
  return Array.from({ length: count + 1 }, (_, i) => pointAt(curve, i / count));
}

function cellsIn({ x, y, width, height }: Box): number[] {
  const [columns, rows] = [Math.ceil(width / CELL), Math.ceil(height / CELL)];
  const points: Point[] = [];
  for (let i = 0; i <= columns; i++) {
    for (let j = 0; j <= rows; j++) {
      points.push({ x: x + width * (i / columns - 0.5), y: y + height * (j / rows - 0.5) });
    }
  }
  return points.map(cellOf);
}
