/** How time maps to the pixels of a Gantt chart: as plain numbers, or as dates. */

import { scaleLinear, scaleUtc } from "d3-scale";
import { closedStretches, dateParts, type Stretch, type WallClock } from "../../study/clock.js";

/** A closed minute is drawn this much as wide as an open one, so that weekends show and nights do not crowd out the work. */
const CLOSED_WIDTH = 0.12;

/** The part of time that is in sight. Pan runs from 0 to 1. Charts above one another share it. */
export interface Viewport {
  end: number;
  zoom: number;
  pan: number;
}

export interface Axis {
  /** The pixel of a time. Where work has stopped, an end stands before the closed hours, and a start after them. */
  x(time: number, isEnd?: boolean): number;
  timeAt(pixel: number): number;
  /** The times and the pixels that are in sight. */
  times: Stretch;
  pixels: Stretch;
  ticks: [pixel: number, label: string][];
  /** The pixels in which nothing works. */
  closed: Stretch[];
  /** Those of them that last a day or more. */
  closedDays: Stretch[];
}

export function axisOf(clock: WallClock | undefined, viewport: Viewport, pixels: Stretch): Axis {
  if (clock) return datedAxis(clock, viewport, pixels);
  const times = inSight([0, viewport.end], viewport);
  const scale = scaleLinear(times, pixels);
  const ticks = scale.ticks((pixels[1] - pixels[0]) / 80).map((tick): [number, string] => [scale(tick), String(tick)]);
  return { x: (time) => scale(time), timeAt: scale.invert, times, pixels, ticks, closed: [], closedDays: [] };
}

function inSight([first, last]: Stretch, { zoom, pan }: Viewport): Stretch {
  const width = (last - first) / zoom;
  const from = first + pan * (last - first - width);
  return [from, from + width];
}

function datedAxis(clock: WallClock, viewport: Viewport, pixels: Stretch): Axis {
  const weighted = (minute: number): number => CLOSED_WIDTH * minute + (1 - CLOSED_WIDTH) * clock.worked(minute);
  const whole: Stretch = [clock.minuteAt(0, false), clock.minuteAt(viewport.end, true)];
  const scale = scaleLinear(inSight([weighted(whole[0]), weighted(whole[1])], viewport), pixels);
  const at = (minute: number): number => scale(weighted(minute));
  const minuteAt = (pixel: number): number => {
    let [low, high] = [whole[0], 2 * whole[1]];
    while (high - low > 1e-3) [low, high] = at((low + high) / 2) < pixel ? [(low + high) / 2, high] : [low, (low + high) / 2];
    return low;
  };
  const [from, to] = [minuteAt(pixels[0]), minuteAt(pixels[1])];
  const closed = closedStretches(clock.hours, from, to, 4 * (pixels[1] - pixels[0]));
  const visible = (stretches: Stretch[]): Stretch[] =>
    stretches.map(([a, b]): Stretch => [at(a), at(b)]).filter(([a, b]) => b - a > 1);
  return {
    x: (time, isEnd = false) => at(clock.minuteAt(time, isEnd)),
    timeAt: (pixel) => clock.timeAt(minuteAt(pixel)),
    times: [clock.timeAt(from), clock.timeAt(to)],
    pixels,
    ticks: dateTicks(clock, [from, to], at, pixels),
    closed: visible(closed),
    closedDays: visible(closed.filter(([a, b]) => b - a >= 24 * 60)),
  };
}

/** Ticks stand at open hours, at the start of each day's or week's work, or at months. Those that would crowd an earlier one go. */
function dateTicks(clock: WallClock, [from, to]: Stretch, at: (minute: number) => number, [left, right]: Stretch): Axis["ticks"] {
  const [room, day] = [76, 24 * 60];
  const days = ((to - from) / day) * (room / (right - left));
  const opening = (minute: number): number => clock.minuteAt(clock.timeAt(minute), false);
  const every = (step: number): number[] =>
    Array.from({ length: Math.ceil((to - from) / step) + 1 }, (_, i) => step * (Math.floor(from / step) + i));
  let minutes: number[];
  if (days > 16) {
    const dates = scaleUtc([clock.dateOf(from), clock.dateOf(to)], [0, 1]).ticks(
      Math.min((right - left) / room, (to - from) / day / 30),
    );
    minutes = dates.map((date) => clock.minuteOf(date));
  } else if (days > 2) {
    minutes = every(day)
      .filter((minute) => clock.dateOf(minute).getUTCDay() === 1)
      .map(opening);
  } else {
    minutes = every(days > 0.6 ? day : ([15, 60, 120].find((step) => step >= (days * day) / 3) ?? 240)).map(opening);
  }
  const ticks: Axis["ticks"] = [];
  let lastDay = "";
  for (const minute of minutes) {
    const [pixel, { weekday, day, month, year, time }] = [at(minute), dateParts(clock.dateOf(minute))];
    if (pixel < left - 1 || pixel > right - 20 || pixel < (ticks.at(-1)?.[0] ?? -room) + room) continue;
    const date = days > 16 ? `${month} ${year}` : `${weekday} ${day} ${month}`;
    ticks.push([pixel, date === lastDay ? time : date]);
    lastDay = date;
  }
  return ticks;
}
