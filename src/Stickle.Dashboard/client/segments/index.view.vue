<script setup lang="ts">
import { computed, ref } from 'vue'
import Sparkline from '../charts/Sparkline.vue'
import { dayRange, number } from '../format'
import type { Period } from '../periods/period'
import PeriodPicker from '../periods/PeriodPicker.vue'
import { explorerUrl, segmentUrl } from '../shell/links'
import { modelNamed, nounFor, shell } from '../shell/shell'
import Card from '../ui/Card.vue'
import Change from '../ui/Change.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import PageHeader from '../ui/PageHeader.vue'
import Table from '../ui/Table.vue'
import Time from '../ui/Time.vue'
import Badges from './Badges.vue'
import type { SegmentTrend } from './segment'
import UploadDialog from './UploadDialog.vue'

const props = defineProps<{ model: string, period: Period, segments: SegmentTrend[] }>()

const title = computed(() => `${modelNamed(props.model).label} segments`)
const uploading = ref(false)
</script>

<template>
  <PageHeader :title="title">
    <template v-if="segments.length > 0">Sizes now, and their change over {{ dayRange(period.first, period.last) }}.</template>
    <template #actions>
      <PeriodPicker v-if="segments.length > 0" :period="period" />
      <template v-if="shell.canChange">
        <button class="button" @click="uploading = true"><Icon name="upload" />Upload a list</button>
        <Link class="button primary" :href="explorerUrl(model)"><Icon name="plus" />New segment</Link>
      </template>
    </template>
  </PageHeader>

  <Card flush>
    <Table v-if="segments.length > 0" :label="title">
      <thead>
        <tr>
          <th>Segment</th>
          <th class="number">Size</th>
          <th class="number">Change</th>
          <th class="wide-only">Trend</th>
          <th class="wide-only">Last export</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ segment, sizes, startSize } in segments" :key="`${segment.kind}/${segment.name}`">
          <th scope="row" class="wrap about">
            <span class="row">
              <Link :href="segmentUrl(model, segment.name)">{{ segment.title }}</Link>
              <Badges :segment="segment" />
            </span>
            <span v-if="segment.error ?? segment.description" class="note small" :class="segment.error ? 'bad' : 'muted'">
              {{ segment.error ?? segment.description }}
            </span>
          </th>
          <td class="number size">{{ segment.exportedAt ? number(segment.size) : '–' }}</td>
          <td class="number"><Change v-if="sizes.length > 1" :from="startSize" :to="sizes.at(-1)!" absolute neutral /></td>
          <td class="wide-only"><Sparkline :values="sizes" :label="segment.title" /></td>
          <td class="wide-only muted"><Time v-if="segment.exportedAt" :at="segment.exportedAt" /><template v-else>Not yet</template></td>
        </tr>
      </tbody>
    </Table>
    <Empty v-else title="No segments yet">
      A segment is a filter that Stickle keeps watching. It records which {{ nounFor(model) }} enter and leave.
      <template #actions><Link class="button" :href="explorerUrl(model)">Build a filter</Link></template>
    </Empty>
  </Card>

  <UploadDialog v-if="uploading" :model="model" @close="uploading = false" />
</template>

<style scoped>
.about { width: 55%; }
.about .row { gap: 0 .5rem; }
.about a { color: var(--text); font-weight: 600; }
.note { display: -webkit-box; overflow: hidden; font-weight: 400; -webkit-box-orient: vertical; -webkit-line-clamp: 2; }
.size { font-size: 1rem; font-weight: 600; }
</style>
