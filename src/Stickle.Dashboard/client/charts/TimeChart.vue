<script setup lang="ts">
import type uPlot from 'uplot'
import { onBeforeUnmount, onMounted, ref, watch } from 'vue'
import { dateTime, day, isDay, number } from '../format'
import { isDark } from '../shell/theme'
import Table from '../ui/Table.vue'
import { draw, type Series } from './plot'

const props = withDefaults(defineProps<{
  label: string
  /** Days such as 2026-03-31, or instants, in order. */
  times: string[]
  series: Series[]
  height?: number
  format?: (value: number) => string
  axis?: (value: number) => string
}>(), { height: 240, format: number, axis: undefined })

const canvas = ref<HTMLElement>()
const at = ref<number>()
const left = ref(0)
const asTable = ref(false)
let plot: uPlot | undefined

const when = (time: string) =>
  isDay(time) ? day(time, { weekday: 'short', day: 'numeric', month: 'short', year: 'numeric' }) : dateTime(time)
const shown = (value?: number | null) => value === null || value === undefined ? '–' : props.format(value)
const position = (index: number) => plot!.valToPos(plot!.data[0][index]!, 'x')

function redraw() {
  plot?.destroy()
  at.value = undefined
  plot = props.times.length === 0 ? undefined : draw(canvas.value!, props, (index) => {
    at.value = index
    left.value = index === undefined ? 0 : (plot!.over.offsetLeft + position(index)) / plot!.width
  })
}

function step(event: KeyboardEvent) {
  const last = props.times.length - 1
  const next = { ArrowLeft: (at.value ?? last + 1) - 1, ArrowRight: (at.value ?? -1) + 1, Home: 0, End: last }[event.key]
  if (next !== undefined && plot) {
    event.preventDefault()
    plot.setCursor({ left: position(Math.max(0, Math.min(last, next))), top: 1 })
  }
}

const leave = () => plot?.setCursor({ left: -10, top: -10 })
const resizing = new ResizeObserver(() => plot?.setSize({ width: canvas.value!.clientWidth, height: props.height }))

onMounted(() => {
  redraw()
  resizing.observe(canvas.value!)
})
watch([() => JSON.stringify([props.times, props.series]), isDark], redraw, { flush: 'post' })
onBeforeUnmount(() => {
  resizing.disconnect()
  plot?.destroy()
})
</script>

<template>
  <figure>
    <div
      ref="canvas" class="canvas" role="img" tabindex="0" :style="{ height: `${height}px` }"
      :aria-label="`${label}. The arrow keys read each value.`" @keydown="step" @keydown.esc="leave" @blur="leave"
    />
    <div aria-live="polite">
      <div v-if="at !== undefined" class="tip" :style="left > .5 ? { right: `${102 - 100 * left}%` } : { left: `${2 + 100 * left}%` }">
        <p class="muted">{{ when(times[at]!) }}</p>
        <p v-for="one in series" :key="one.label" class="key">
          <i :class="one.color" />{{ one.times ? when(one.times[at]!) : one.label }} <b>{{ shown(one.values[at]) }}</b>
        </p>
      </div>
    </div>
    <figcaption class="row small muted">
      <template v-if="series.length > 1">
        <span v-for="one in series" :key="one.label" class="key"><i :class="one.color" />{{ one.label }}</span>
      </template>
      <button :aria-expanded="asTable" @click="asTable = !asTable">Table<span class="unseen"> of {{ label }}</span></button>
    </figcaption>
    <Table v-if="asTable" class="figures" :label="label">
      <thead><tr><th>When</th><th v-for="one in series" :key="one.label" class="number">{{ one.label }}</th></tr></thead>
      <tbody>
        <tr v-for="(time, index) in times" :key="index">
          <th scope="row">{{ when(time) }}</th>
          <td v-for="one in series" :key="one.label" class="number">{{ shown(one.values[index]) }}</td>
        </tr>
      </tbody>
    </Table>
  </figure>
</template>

<style scoped>
figure { position: relative; }
.canvas { overflow: hidden; border-radius: 4px; contain: inline-size; }
.canvas :deep(.u-cursor-x) { border-right: 1px solid var(--control-border); }
.tip {
  position: absolute; z-index: 5; top: .5rem; padding: .45rem .65rem; border: 1px solid var(--border); border-radius: 6px;
  background: var(--surface); box-shadow: var(--shadow); font-size: .8125rem; white-space: nowrap; pointer-events: none;
}
.key { display: flex; align-items: center; gap: .4rem; }
.key b { margin-left: auto; padding-left: .75rem; font-variant-numeric: tabular-nums; }
i { flex: none; width: .55rem; height: .55rem; border-radius: 2px; background: var(--chart-accent); }
i.good { background: var(--chart-good); }
i.bad { background: var(--chart-bad); }
i.muted { background: var(--chart-muted); }
figcaption { gap: 0 1rem; }
button { min-height: 1.5rem; margin-left: auto; padding: 0 .4rem; border: 0; border-radius: 4px; background: none; cursor: pointer; }
button:hover, button[aria-expanded='true'] { background: var(--hover); color: var(--text); }
.figures { max-height: 16rem; margin-top: .5rem; }
</style>
