<script setup lang="ts">
import { computed } from 'vue'
import TimeChart from '../charts/TimeChart.vue'
import { type AttributeInfo, attributeValue, numberAs, percent } from '../format'
import { refine } from '../shell/links'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Time from '../ui/Time.vue'
import type { AttributeHistory } from './profile'

const props = defineProps<{ attributes: { info: AttributeInfo, value: unknown }[], history: AttributeHistory | null }>()

// Of several values at one time, the last is the one that held.
const points = computed(() => new Map((props.history?.changes ?? []).slice().reverse()
  .map(({ at, value }) => [at, typeof value === 'number' ? value : null])))
const isChart = computed(() => [...points.value.values()].filter(value => value !== null).length > 1)
const changes = computed(() => (props.history?.changes ?? []).filter((change, index, all) => change.value !== all[index + 1]?.value))

const choose = (attribute: string) => refine({ attribute }, { only: ['history'], replace: true })
</script>

<template>
  <Card title="Attributes">
    <Empty v-if="attributes.length === 0" title="No attributes have been recorded" />
    <ul v-else class="plain">
      <li v-for="{ info, value } in attributes" :key="info.name">
        <button :aria-pressed="info.name === history?.attribute.name" @click="choose(info.name)">
          <span class="muted wrap">{{ info.label }}</span>
          <span class="value wrap">{{ attributeValue(value, info) }}</span>
        </button>
      </li>
    </ul>
    <div v-if="history" class="history">
      <h3 class="wrap">History of {{ history.attribute.label }}</h3>
      <TimeChart
        v-if="isChart" :label="`History of ${history.attribute.label}`" :times="[...points.keys()]" :height="160"
        :series="[{ label: history.attribute.label, kind: 'steps', values: [...points.values()] }]"
        :format="numberAs(history.attribute.format)" :axis="history.attribute.format === 'percent' ? percent : undefined"
      />
      <ol v-else class="plain">
        <li v-for="({ at, value }, index) in changes" :key="index" class="row apart">
          <span class="wrap">{{ attributeValue(value, history.attribute) || 'No value' }}</span>
          <Time class="small muted" :at="at" as="full" />
        </li>
      </ol>
      <p v-if="history.isCut" class="small muted">These are its latest {{ history.changes.length }} values.</p>
    </div>
  </Card>
</template>

<style scoped>
ul { margin-inline: -.5rem; }
button {
  display: grid; grid-template-columns: fit-content(60%) minmax(0, 1fr); gap: .75rem; width: 100%; padding: .35rem .5rem; border: 0;
  border-radius: 6px; background: none; text-align: left; cursor: pointer;
}
button:hover { background: var(--hover); }
button[aria-pressed='true'] { background: var(--accent-soft); }
.value { max-height: 6em; overflow: hidden; font-weight: 500; text-align: right; }
.history { margin-top: .75rem; padding-top: .75rem; border-top: 1px solid var(--border); }
h3 { margin-bottom: .35rem; font-size: .875rem; }
ol > li { padding: .2rem 0; }
</style>
