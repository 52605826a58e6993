<script setup lang="ts">
import Sparkline from '../charts/Sparkline.vue'
import { number } from '../format'
import type { SegmentTrend } from '../segments/segment'
import { segmentsUrl, segmentUrl } from '../shell/links'
import { nounFor } from '../shell/shell'
import Change from '../ui/Change.vue'
import Empty from '../ui/Empty.vue'
import Link from '../ui/Link.vue'

defineProps<{ segments: SegmentTrend[], model: string }>()
</script>

<template>
  <ol v-if="segments.length > 0" class="plain">
    <li v-for="{ segment, sizes, startSize } in segments" :key="`${segment.model}/${segment.name}`">
      <span class="words">
        <Link class="truncate" :href="segmentUrl(segment.model, segment.name)">{{ segment.title }}</Link>
        <span class="small muted">{{ number(sizes.at(-1)!) }} {{ nounFor(segment.model, sizes.at(-1)) }}</span>
      </span>
      <Sparkline :values="sizes" :label="segment.title" :width="72" />
      <Change :from="startSize" :to="sizes.at(-1)!" absolute neutral />
    </li>
  </ol>
  <Empty v-else title="No segment changed size">
    <template #actions><Link class="button" :href="segmentsUrl(model)">See segments</Link></template>
  </Empty>
</template>

<style scoped>
ol { display: grid; grid-template-columns: minmax(0, 1fr) auto auto; gap: .5rem .75rem; }
li { display: grid; grid-column: span 3; grid-template-columns: subgrid; align-items: center; }
li > :last-child { justify-self: end; }
.words { display: grid; line-height: 1.35; }
a { color: var(--text); font-weight: 500; }
</style>
