import uPlot from 'uplot'
import 'uplot/dist/uPlot.min.css'
import { compact, day, isDay } from '../format'

export interface Series {
  label: string
  values: (number | null)[]
  /** An area by default. `below` is bars that hang under the axis. */
  kind?: 'area' | 'steps' | 'dashed' | 'bars' | 'below'
  color?: 'accent' | 'good' | 'bad' | 'muted'
  /** The time of each value, where that is not the chart's, as for a previous period. */
  times?: string[]
}

export interface Plot {
  /** Days such as 2026-03-31, or instants, in order. */
  times: string[]
  series: Series[]
  height: number
  axis?: (value: number) => string
}

const dayLength = 86_400
const wholeSteps = Array.from({ length: 28 }, (_, power) => [1, 2, 5].map(step => step * 10 ** power)).flat()

export function draw(element: HTMLElement, { times, series, height, axis = compact }: Plot, onCursor: (index?: number) => void) {
  const style = getComputedStyle(element)
  const color = (name: string) => style.getPropertyValue(`--${name}`).trim()
  const text = { stroke: color('muted'), font: `12px ${style.fontFamily}`, ticks: { show: false } }
  const xs = times.map(time => Date.parse(time) / 1000)
  const [first, last] = [xs[0]!, xs.at(-1)!]
  const hasBars = series.some(({ kind }) => kind === 'bars' || kind === 'below')
  const margin = xs.length === 1 || first === last ? dayLength : hasBars ? (last - first) / (xs.length - 1) / 2 : 0
  const hangs = series.some(({ kind }) => kind === 'below')
  const byMonth = last - first > 300 * dayLength
  const marks = xs.filter((_, index) => !byMonth || times[index]!.slice(0, 7) !== times[index - 1]?.slice(0, 7))
  const parts: Intl.DateTimeFormatOptions = byMonth
    ? { month: 'short', year: 'numeric' }
    : !isDay(times[0]!) && last - first < 3 * dayLength
        ? { day: 'numeric', month: 'short', hour: 'numeric' }
        : { day: 'numeric', month: 'short' }

  return new uPlot({
    width: element.clientWidth,
    height,
    padding: [10, 22, 0, 0],
    legend: { show: false },
    cursor: { y: false, drag: { x: false, y: false }, points: hasBars ? { show: false } : { size: 7 } },
    scales: {
      x: { time: false, range: [first - margin, last + margin] },
      y: { range: (_, low, high) => low || high ? [Math.min(0, low * 1.08), Math.max(0, high * 1.08)] : [0, 1] },
    },
    axes: [
      {
        ...text,
        size: 30,
        gap: 9,
        grid: { show: false },
        splits: plot => ticks(marks, plot.width / 95),
        values: (_, splits) => splits.map(x => day(times[xs.indexOf(x)]!, parts)).map((label, i, all) => label === all[i - 1] ? '' : label),
      },
      {
        ...text,
        space: 38,
        size: (_, labels) => 14 + 7 * Math.max(2, ...(labels ?? []).map(label => label.length)),
        grid: { stroke: color('border'), width: 1 },
        ...series.every(({ values }) => values.every(value => Number.isInteger(value ?? 0))) && { incrs: wholeSteps },
        values: (_, splits) => splits.map(value => axis(hangs ? Math.abs(value) : value)),
      },
    ],
    series: [{}, ...series.map(one => styleOf(one, color(`chart-${one.color ?? 'accent'}`)))],
    hooks: { setCursor: [plot => onCursor(plot.cursor.idx ?? undefined)] },
  }, [xs, ...series.map(drawn)], element)
}

// A bar of nothing would still be drawn as a hairline.
const drawn = ({ kind, values }: Series) =>
  kind === 'bars' || kind === 'below' ? values.map(value => value ? (kind === 'below' ? -value : value) : null) : values

/** Some of the times, as evenly apart as they allow. */
function ticks(xs: number[], room: number) {
  const gap = (xs.at(-1)! - xs[0]!) / Math.max(2, Math.floor(room))
  return xs.reduce<number[]>((chosen, x) => chosen.length === 0 || x - chosen.at(-1)! >= gap ? [...chosen, x] : chosen, [])
}

function styleOf({ kind = 'area', values }: Series, stroke: string): uPlot.Series {
  const points = { show: values.filter(value => value !== null).length === 1, size: 7, fill: stroke }
  switch (kind) {
    case 'bars':
    case 'below':
      return { fill: stroke, width: 0, points: { show: false }, paths: uPlot.paths.bars!({ size: [0.7, 28, 1] }) }
    case 'dashed':
      return { stroke, width: 1.5, dash: [4, 4], points }
    default:
      return { stroke, width: 2, fill: `${stroke}1f`, points, ...kind === 'steps' && { paths: uPlot.paths.stepped!({ align: 1 }) } }
  }
}
