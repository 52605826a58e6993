<script setup lang="ts">
import { computed, ref } from 'vue'
import BarList from '../charts/BarList.vue'
import TimeChart from '../charts/TimeChart.vue'
import { addDays, day, number } from '../format'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Stat from '../ui/Stat.vue'
import Stats from '../ui/Stats.vue'
import type { Activity } from './profile'

const props = defineProps<{ activity: Activity, pooled: boolean }>()

const periods = { 30: 'Last 30 days', 90: 'Last 90 days', 365: 'Last 365 days', all: 'All time' }
const first = computed(() => props.activity.days[0]?.date ?? props.activity.today)
const last = computed(() => props.activity.days.at(-1)?.date ?? props.activity.today)

// An offline event, such as a renewal, makes no one active.
const active = computed(() => props.activity.days.filter(one => one.sessions > 0).map(one => one.date))
const lastActive = computed(() => active.value.at(-1))

const period = ref<string>(last.value > addDays(props.activity.today, -90) ? '90' : 'all')
const labels = { events: 'Events', sessions: 'Sessions', value: 'Event value' }
const figure = ref<keyof typeof labels>(props.activity.events.length > 0 ? 'events' : 'sessions')

const dates = computed(() => {
  const { today } = props.activity
  const end = period.value === 'all' && last.value < addDays(today, -365) ? addDays(last.value, 7) : today
  const length = period.value === 'all' ? Math.max(30, (Date.parse(end) - Date.parse(first.value)) / 86_400_000 + 8) : Number(period.value)
  return Array.from({ length }, (_, index) => addDays(end, index + 1 - length))
})
const days = computed(() => new Map(
  props.activity.days.filter(({ date }) => date >= dates.value[0]! && date <= dates.value.at(-1)!).map(one => [one.date, one])))
const total = (name: keyof typeof labels) => number([...days.value.values()].reduce((sum, one) => sum + one[name], 0))
const label = computed(() => labels[figure.value])
</script>

<template>
  <Card :title="pooled ? 'Activity, with that of members' : 'Activity'">
    <template v-if="activity.days.length > 0" #actions>
      <select v-model="period" class="input" aria-label="Period">
        <option v-for="(text, value) in periods" :key="value" :value="value">{{ text }}</option>
      </select>
    </template>
    <Empty v-if="activity.days.length === 0" title="No activity has been recorded" />
    <template v-else>
      <Stats>
        <Stat label="Events" :value="total('events')" :pressed="figure === 'events'" @click="figure = 'events'" />
        <Stat label="Sessions" :value="total('sessions')" :pressed="figure === 'sessions'" @click="figure = 'sessions'" />
        <Stat
          v-if="activity.days.some(one => one.value)" label="Event value" :value="total('value')" :pressed="figure === 'value'"
          @click="figure = 'value'"
        />
        <Stat label="Active days" :value="number(active.filter(date => days.has(date)).length)" />
        <Stat label="Last active" :value="!lastActive ? 'Never' : lastActive === activity.today ? 'Today' : day(lastActive)" />
      </Stats>
      <div class="split">
        <TimeChart
          :label="`${label} by day`" :times="dates" :height="190"
          :series="[{ label, kind: 'bars', values: dates.map(date => days.get(date)?.[figure] ?? 0) }]"
        />
        <div v-if="activity.events.length > 0">
          <h3 class="small muted">Top events since {{ day(first) }}</h3>
          <BarList :rows="activity.events.slice(0, 6)" />
        </div>
      </div>
    </template>
  </Card>
</template>

<style scoped>
.split { display: flex; flex-wrap: wrap; gap: 1rem 1.5rem; }
.split > * { flex: 1 1 14rem; min-width: 0; }
.split > :first-child { flex: 4 1 24rem; }
h3 { margin-bottom: .35rem; font-weight: 500; }
</style>
