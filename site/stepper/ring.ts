/** Places for a small network: its variables on a ring, and its constraints between them. */

export type Spot = [x: number, y: number];

export interface Ring {
  width: number;
  height: number;
  variables: Spot[];
  ties: Spot[];
}

export function ring(count: number, ties: number[][]): Ring {
  const [width, height] = [Math.min(380 + 45 * count, 660), count <= 2 ? 150 : Math.min(220 + 22 * count, 460)];
  const first = count % 2 === 0 ? -Math.PI / 2 - Math.PI / count : -Math.PI / 2;
  const angles = Array.from({ length: count }, (_, x) => first + (2 * Math.PI * x) / count);
  const [across, down] = [spread(angles.map(Math.cos), width, 64), spread(angles.map(Math.sin), height, 36)];
  const variables = angles.map((_, x): Spot => [across[x] ?? 0, down[x] ?? 0]);
  const taken: Spot[] = [...variables];
  const isFree = ([x, y]: Spot): boolean =>
    taken.every(([otherX, otherY]) => Math.abs(x - otherX) > 100 || Math.abs(y - otherY) > 32);
  const place = (tie: number[]): Spot => {
    const spots = candidates(
      tie.map((x) => variables[x] ?? [0, 0]),
      [width / 2, height / 2],
    );
    const isInside = ([, y]: Spot): boolean => y > 12 && y < height - 12;
    taken.push(spots.filter(isInside).find(isFree) ?? (spots[0] as Spot));
    return taken.at(-1) as Spot;
  };
  return { width, height, variables, ties: ties.map(place) };
}

function spread(places: number[], length: number, margin: number): number[] {
  const [least, most] = [Math.min(...places), Math.max(...places)];
  return places.map((place) =>
    most - least < 1e-9 ? length / 2 : margin + ((length - 2 * margin) * (place - least)) / (most - least),
  );
}

/** Where a constraint's label may stand, the best first. */
function candidates(ends: Spot[], centre: Spot): Spot[] {
  const between = ([x, y]: Spot, [otherX, otherY]: Spot, share: number): Spot => [
    x + share * (otherX - x),
    y + share * (otherY - y),
  ];
  const [first = centre, second = centre] = ends;
  const mean = ends.reduce((sofar, end, at) => between(sofar, end, 1 / (at + 1)), centre);
  const along = ends.length === 2 ? [0.5, 0.34, 0.66].map((share) => between(first, second, share)) : [];
  const middle = ends.length === 1 ? between(first, centre, 0.45) : mean;
  return [...along, ...[0, 36, -36, 72, -72].map((shift): Spot => [middle[0], middle[1] + shift])];
}
