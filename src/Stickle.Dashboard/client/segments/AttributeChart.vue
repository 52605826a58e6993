<script setup lang="ts">
import { computed, ref } from 'vue'
import TimeChart from '../charts/TimeChart.vue'
import { type AttributeInfo, numberAs, percent } from '../format'
import { refine } from '../shell/links'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Skeleton from '../ui/Skeleton.vue'

type Aggregate = 'sum' | 'avg' | 'min' | 'max' | 'count'

export interface Figures {
  attribute: string
  days: ({ date: string } & Record<Aggregate, number | null>)[]
}

const props = defineProps<{ attributes: AttributeInfo[], figures?: Figures | null }>()

const aggregates: Record<Aggregate, string> = { sum: 'Sum', avg: 'Average', min: 'Lowest', max: 'Highest', count: 'Count' }
const aggregate = ref<Aggregate>('sum')

const attribute = computed(() => props.attributes.find(({ name }) => name === props.figures?.attribute) ?? props.attributes[0]!)
const label = computed(() => `${aggregates[aggregate.value]} of ${attribute.value.label}`)
const format = computed(() => aggregate.value === 'count' ? 'none' : attribute.value.format)
const values = computed(() => props.figures?.days.map(day => aggregate.value === 'sum' && day.count === 0 ? 0 : day[aggregate.value]) ?? [])
</script>

<template>
  <Card title="Attributes">
    <template #actions>
      <select v-model="aggregate" class="input" aria-label="Aggregate">
        <option v-for="(text, name) in aggregates" :key="name" :value="name">{{ text }}</option>
      </select>
      <select
        class="input" aria-label="Attribute" :value="attribute.name"
        @change="refine({ attribute: ($event.target as HTMLSelectElement).value }, { only: ['figures'], replace: true })"
      >
        <option v-for="one in attributes" :key="one.name" :value="one.name">{{ one.label }}</option>
      </select>
    </template>
    <Skeleton v-if="!figures" :height="244" />
    <TimeChart
      v-else-if="figures.days.some(day => day.count)" :label="`${label} by day`" :times="figures.days.map(day => day.date)"
      :series="[{ label, values }]" :format="numberAs(format)" :axis="format === 'percent' ? percent : undefined" :height="220"
    />
    <Empty v-else title="No member has a value in this period" />
  </Card>
</template>
