<script setup lang="ts">
import { computed } from 'vue'
import { number } from '../format'

const props = withDefaults(defineProps<{ values: number[], label: string, width?: number }>(), { width: 112 })
const height = 28

const line = computed(() => {
  const values = props.values.length === 1 ? [props.values[0]!, props.values[0]!] : props.values
  const [low, high] = [Math.min(...values), Math.max(...values)]
  const y = (value: number) => high === low ? height / 2 : height - 3 - (value - low) / (high - low) * (height - 6)
  return values.map((value, index) => `${(index / (values.length - 1) * props.width).toFixed(1)},${y(value).toFixed(1)}`).join(' ')
})
</script>

<template>
  <svg
    v-if="values.length > 0" :width="width" :height="height" role="img"
    :aria-label="`${label}: from ${number(values[0]!)} to ${number(values.at(-1)!)}`"
  >
    <polygon :points="`0,${height} ${line} ${width},${height}`" />
    <polyline :points="line" />
  </svg>
</template>

<style scoped>
svg { display: block; flex: none; }
polygon { fill: var(--chart-accent); opacity: .1; }
polyline { fill: none; stroke: var(--chart-accent); stroke-linejoin: round; stroke-width: 1.5; }
</style>
