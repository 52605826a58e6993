<script setup lang="ts">
import { computed, ref } from 'vue'
import BarList from '../charts/BarList.vue'
import type { Series } from '../charts/plot'
import TimeChart from '../charts/TimeChart.vue'
import { addDays, compact, day, dayRange, number } from '../format'
import type { Period } from '../periods/period'
import PeriodPicker from '../periods/PeriodPicker.vue'
import type { SegmentTrend } from '../segments/segment'
import { explorerUrl, refine, withQuery } from '../shell/links'
import { modelNamed, nounFor, shell } from '../shell/shell'
import Card from '../ui/Card.vue'
import Change from '../ui/Change.vue'
import Empty from '../ui/Empty.vue'
import PageHeader from '../ui/PageHeader.vue'
import Skeleton from '../ui/Skeleton.vue'
import Stat from '../ui/Stat.vue'
import Stats from '../ui/Stats.vue'
import Movers from './Movers.vue'

interface Measure { total: number, previousTotal: number, days: number[], previousDays: number[] }
interface Ranked { name: string, count: number }

const props = defineProps<{
  model: string
  activeModels: string[]
  period: Period
  activity: { active: Measure, sessions: Measure, events: Measure, value: Measure, topEvents: Ranked[] }
  topPages?: Ranked[]
  movers?: SegmentTrend[]
}>()

const measures = computed(() => [
  { label: `Active ${nounFor(props.model)}`, ...props.activity.active },
  { label: 'Sessions', ...props.activity.sessions },
  { label: 'Events', ...props.activity.events },
  { label: 'Event value', ...props.activity.value },
].filter(({ total, previousTotal }, index) => index < 3 || total !== 0 || previousTotal !== 0))

// Events that were all sent as offline make no sessions.
const chosen = ref(Math.max(0, measures.value.findIndex(({ total }) => total > 0)))
const shown = computed(() => measures.value[chosen.value] ?? measures.value[0]!)
const days = computed(() => shown.value.days.map((_, index) => addDays(props.period.first, index)))
const before = computed(() => days.value.map(one => addDays(one, -days.value.length)))
const compares = computed(() => measures.value.some(({ previousTotal }) => previousTotal !== 0))

const whoDid = (what: Record<string, string>) =>
  withQuery(explorerUrl(props.model), { ...what, from: props.period.first, to: props.period.last })

const series = computed<Series[]>(() => [
  { label: shown.value.label, values: shown.value.days },
  ...compares.value
    ? [{ label: 'Previous period', values: shown.value.previousDays, times: before.value, kind: 'dashed', color: 'muted' } as const]
    : [],
])
</script>

<template>
  <PageHeader title="Overview">
    {{ dayRange(period.first, period.last) }} ({{ shell.zone }}){{ compares ? ', against the period before' : '' }}.
    <template v-if="period.dataEnd">The data ends on {{ day(period.dataEnd) }}.</template>
    <template #actions>
      <select
        v-if="activeModels.length > 1" class="input" aria-label="Model" :value="model"
        @change="refine({ model: ($event.target as HTMLSelectElement).value })"
      >
        <option v-for="name in activeModels" :key="name" :value="name">{{ modelNamed(name).plural }}</option>
      </select>
      <PeriodPicker :period="period" />
    </template>
  </PageHeader>

  <Card>
    <Stats>
      <Stat
        v-for="({ label, total, previousTotal }, index) in measures" :key="label" :label="label"
        :value="Math.abs(total) < 1e6 ? number(Math.abs(total) < 1000 ? total : Math.round(total)) : compact(total)"
        :pressed="label === shown.label" @click="chosen = index"
      >
        <Change v-if="compares" :from="previousTotal" :to="total" />
      </Stat>
    </Stats>
    <TimeChart :label="`${shown.label} by day`" :times="days" :series="series" :height="260" />
  </Card>

  <div class="columns">
    <Card title="Top events">
      <BarList v-if="activity.topEvents.length > 0" :rows="activity.topEvents" :link="name => whoDid({ event: name })" />
      <Empty v-else title="No events in this period" />
    </Card>
    <Card title="Top pages">
      <Skeleton v-if="!topPages" />
      <BarList v-else-if="topPages.length > 0" :rows="topPages" :link="path => whoDid({ path })" />
      <Empty v-else title="No pages in this period">They come from <code>app.UseStickle()</code> or the browser script.</Empty>
    </Card>
    <Card title="Segments that moved most">
      <Skeleton v-if="!movers" />
      <Movers v-else :segments="movers" :model="model" />
    </Card>
  </div>
</template>
