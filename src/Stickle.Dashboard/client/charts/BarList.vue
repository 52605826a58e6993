<script setup lang="ts">
import { computed } from 'vue'
import { number } from '../format'
import Link from '../ui/Link.vue'

const props = defineProps<{ rows: { name: string, count: number }[], link?: (name: string) => string }>()
const most = computed(() => Math.max(1, ...props.rows.map(row => row.count)))
</script>

<template>
  <ol class="plain">
    <li v-for="row in rows" :key="row.name">
      <span class="track">
        <span class="bar" :style="{ width: `${100 * row.count / most}%` }" />
        <Link v-if="link" class="name truncate" :href="link(row.name)" :title="`See who: ${row.name}`">{{ row.name }}</Link>
        <span v-else class="name truncate" :title="row.name">{{ row.name }}</span>
      </span>
      <span class="count">{{ number(row.count) }}</span>
    </li>
  </ol>
</template>

<style scoped>
ol { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: .25rem 1rem; }
li { display: grid; grid-column: span 2; grid-template-columns: subgrid; align-items: center; }
.track { position: relative; }
.bar { position: absolute; inset: 0 auto 0 0; min-width: 2px; border-radius: 4px; background: var(--accent-soft); }
.name { position: relative; display: block; padding: .3rem .6rem; color: inherit; }
.count { font-variant-numeric: tabular-nums; font-weight: 500; text-align: right; }
</style>
