<script setup lang="ts">
import { computed } from 'vue'
import { number, percent } from '../format'
import Icon from './Icon.vue'

/** A `neutral` change has no colour, for a figure of which more is not always better. */
const props = defineProps<{ from: number, to: number, absolute?: boolean, neutral?: boolean }>()

const change = computed(() => props.to - props.from)
const text = computed(() => props.absolute || props.from === 0
  ? number(Math.abs(change.value))
  : percent(Math.abs(change.value / props.from)))
</script>

<template>
  <span v-if="change === 0" class="change muted">No change</span>
  <span v-else class="change" :class="neutral ? '' : change > 0 ? 'good' : 'bad'" :title="`From ${number(from)} to ${number(to)}`">
    <Icon :name="change > 0 ? 'up' : 'down'" :size="12" /><span class="unseen">{{ change > 0 ? 'Up' : 'Down' }} </span>{{ text }}
  </span>
</template>

<style scoped>
.change {
  position: relative; display: inline-flex; align-items: center; gap: .15rem; font-size: .8125rem; font-weight: 500;
  font-variant-numeric: tabular-nums; white-space: nowrap;
}
</style>
