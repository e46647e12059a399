/** The frame of a chart with two axes. */

import { type ScaleLinear, scaleLinear } from "d3-scale";
import { html, type SVGTemplateResult, svg, type TemplateResult } from "lit";

export type Scale = ScaleLinear<number, number>;

export interface Axis {
  title: string;
  values: number[];
  whole?: boolean;
  /** Without this, a tick shows its number. */
  write?: (tick: number) => string;
}

export function chart(
  label: string,
  width: number,
  across: Axis,
  up: Axis,
  draw: (x: Scale, y: Scale) => SVGTemplateResult,
): TemplateResult {
  const [left, height] = [46, 190];
  const scale = ({ values }: Axis, range: number[]): Scale => {
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return scaleLinear([low, high > low ? high : low + 1], range).nice(4);
  };
  const [x, y] = [scale(across, [left, width - 16]), scale(up, [height - 38, 26])];
  const ticks = (of: Scale, { whole }: Axis, count: number): number[] =>
    of.ticks(count).filter((tick) => !whole || Number.isInteger(tick));
  return html`<svg width=${width} height=${height} role="img" aria-label=${label}>
    ${ticks(y, up, 4).map((tick) => svg`<path class="grid" d="M${left} ${y(tick)}H${width - 16}" /><text x=${left - 6} y=${y(tick)} text-anchor="end">${tick}</text>`)}
    ${ticks(x, across, width / (across.write ? 120 : 80)).map((tick) => svg`<text x=${x(tick)} y=${height - 26} text-anchor="middle">${across.write?.(tick) ?? tick}</text>`)}
    <text class="ink" y="8">${up.title}</text>
    <text x=${width - 16} y=${height - 8} text-anchor="end">${across.title}</text>
    ${draw(x, y)}
  </svg>`;
}

/** The width of each of some charts that stand side by side if there is room. */
export function share(width: number, count: number): number {
  return Math.min(width > 640 ? Math.floor((width - 30) / count) : width, 560);
}
