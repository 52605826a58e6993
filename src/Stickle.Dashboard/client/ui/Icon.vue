<script lang="ts">
const circle = (x: number, y: number, r: number) => `M${x - r} ${y}a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`

const paths = {
  alert: `${circle(8, 8, 6.25)}M8 4.75v3.75M8 11.1v.1`,
  calendar: 'M2.5 3.5h11v10h-11zM2.5 6.75h11M5.5 2v2.5M10.5 2v2.5',
  chart: 'M2.5 13.5v-4M6.2 13.5v-8M9.8 13.5v-6M13.5 13.5v-11',
  check: 'M3 8.5l3.25 3.25L13 4.5',
  clock: `${circle(8, 8, 6.25)}M8 4.5V8l2.25 1.5`,
  close: 'M4 4l8 8M12 4l-8 8',
  down: 'M8 3v10M4 9l4 4 4-4',
  download: 'M8 2v8M4.75 7L8 10.25 11.25 7M2.5 13.5h11',
  expand: 'M4 6l4 4 4-4',
  left: 'M10 3.5L5.5 8l4.5 4.5',
  link: 'M6.5 9.5l3-3M7 4.5l1-1a3.18 3.18 0 0 1 4.5 4.5l-1 1M9 11.5l-1 1A3.18 3.18 0 0 1 3.5 8l1-1',
  menu: 'M2.5 4h11M2.5 8h11M2.5 12h11',
  moon: 'M13.5 9.5A6 6 0 1 1 6.5 2.5a5 5 0 0 0 7 7z',
  more: `${circle(3, 8, .5)}${circle(8, 8, .5)}${circle(13, 8, .5)}`,
  pause: 'M5.5 3v10M10.5 3v10',
  play: 'M4.5 2.75v10.5L13 8z',
  plus: 'M8 3v10M3 8h10',
  pulse: 'M1.5 8h3l2-5 3 10 2-5h3',
  refresh: 'M13.25 8A5.25 5.25 0 1 1 11.5 4.1L13 5.5M13 2.25V5.5H9.75',
  right: 'M6 3.5L10.5 8 6 12.5',
  search: `${circle(7, 7, 4.5)}M10.5 10.5L14 14`,
  segment: `${circle(8, 8, 6.25)}M8 1.75V8l5.3 3.3`,
  server: 'M2.5 2.5h11v4.5h-11zM2.5 9h11v4.5h-11zM5 4.75h.1M5 11.25h.1',
  sun: `${circle(8, 8, 2.75)}M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7`,
  up: 'M8 13V3M4 7l4-4 4 4',
  upload: 'M8 10.5v-8M4.75 5.5L8 2.25l3.25 3.25M2.5 13.5h11',
}

export type IconName = keyof typeof paths
</script>

<script setup lang="ts">
withDefaults(defineProps<{ name: IconName, size?: number }>(), { size: 16 })
</script>

<template>
  <svg viewBox="0 0 16 16" :width="size" :height="size" aria-hidden="true"><path :d="paths[name]" /></svg>
</template>

<style scoped>
svg { flex: none; fill: none; stroke: currentcolor; stroke-linecap: round; stroke-linejoin: round; stroke-width: 1.5; }
</style>
