<script setup lang="ts">
import { computed, ref } from 'vue'
import TimeChart from '../charts/TimeChart.vue'
import { type AttributeInfo, day, number } from '../format'
import type { Period } from '../periods/period'
import PeriodPicker from '../periods/PeriodPicker.vue'
import { segmentsUrl } from '../shell/links'
import { modelNamed, shell } from '../shell/shell'
import SearchBox from '../subjects/SearchBox.vue'
import type { SubjectPage } from '../subjects/subjects'
import SubjectTable from '../subjects/SubjectTable.vue'
import Card from '../ui/Card.vue'
import Change from '../ui/Change.vue'
import Empty from '../ui/Empty.vue'
import PageHeader from '../ui/PageHeader.vue'
import Stat from '../ui/Stat.vue'
import Stats from '../ui/Stats.vue'
import Time from '../ui/Time.vue'
import Actions from './Actions.vue'
import AttributeChart, { type Figures } from './AttributeChart.vue'
import BackfillDialog from './BackfillDialog.vue'
import Badges from './Badges.vue'
import type { Definition } from './EditDialog.vue'
import type { Day, Segment, Transition } from './segment'
import Transitions from './Transitions.vue'

const props = defineProps<{
  segment: Segment
  definition: Definition
  period: Period
  history: { days: Day[], startSize: number }
  backfillFrom: string
  numbers: AttributeInfo[]
  figures?: Figures | null
  transitions: Transition[]
  members: SubjectPage
}>()

const backfilling = ref(false)
const canBackfill = computed(() => shell.value.canChange && props.segment.kind !== 'static' && !props.segment.isArchived)

const days = computed(() => props.history.days)
const dates = computed(() => days.value.map(one => one.date))
const each = (figure: 'size' | 'entries' | 'exits') => days.value.map(one => one[figure])
const total = (figure: 'entries' | 'exits') => number(each(figure).reduce((sum, value) => sum + value, 0))
</script>

<template>
  <PageHeader :title="segment.title" :back="{ label: `${modelNamed(segment.model).label} segments`, href: segmentsUrl(segment.model) }">
    {{ segment.description }}
    <template #badges><Badges :segment="segment" /></template>
    <template #actions>
      <PeriodPicker :period="period" />
      <Actions :segment="segment" :definition="definition" :can-backfill="canBackfill" @backfill="backfilling = true" />
    </template>
  </PageHeader>

  <p v-if="segment.error" class="alert">Its last export failed, so its members may be out of date. {{ segment.error }}</p>

  <Card title="Who is in it">
    <p class="definition wrap">{{ definition.words }}</p>
    <p class="small muted">
      <template v-if="segment.exportedAt">
        {{ segment.isLive ? 'It follows each event as it arrives. ' : '' }}Last exported <Time :at="segment.exportedAt" as="full" />.
      </template>
      <template v-else>It has not been exported yet.</template>
    </p>
  </Card>

  <Card>
    <Stats>
      <Stat :label="period.last === period.today ? 'Members' : 'Members today'" :value="number(segment.size)">
        <Change v-if="days.length > 1 && period.last === period.today" :from="history.startSize" :to="segment.size" absolute neutral />
      </Stat>
      <Stat v-if="period.last !== period.today && days.length > 0" :label="`On ${day(period.last)}`" :value="number(days.at(-1)!.size)">
        <Change v-if="days.length > 1" :from="history.startSize" :to="days.at(-1)!.size" absolute neutral />
      </Stat>
      <Stat label="Entered" :value="total('entries')" />
      <Stat label="Left" :value="total('exits')" />
    </Stats>
    <div v-if="days.length > 1" class="columns">
      <div>
        <h2>Size</h2>
        <TimeChart label="Size by day" :times="dates" :series="[{ label: 'Members', values: each('size') }]" :height="200" />
      </div>
      <div>
        <h2>Entries and exits</h2>
        <TimeChart
          label="Entries and exits by day" :times="dates" :height="200"
          :series="[
            { label: 'Entered', values: each('entries'), kind: 'bars' },
            { label: 'Left', values: each('exits'), kind: 'below', color: 'muted' },
          ]"
        />
      </div>
    </div>
    <Empty v-else title="A chart needs two days of history in this period">
      <template v-if="canBackfill">Stickle can work out who was in it on earlier days.</template>
      <template v-if="canBackfill" #actions><button class="button primary" @click="backfilling = true">Backfill history…</button></template>
    </Empty>
  </Card>

  <div class="columns">
    <AttributeChart v-if="numbers.length > 0 && days.length > 0" :attributes="numbers" :figures="figures" />
    <Card title="Recent entries and exits">
      <Transitions v-if="transitions.length > 0" :model="segment.model" :transitions="transitions" />
      <Empty v-else title="No one has entered yet" />
    </Card>
  </div>

  <Card title="Members" flush>
    <template #actions><SearchBox :search="members.search" label="Search members" part="members" /></template>
    <SubjectTable :model="segment.model" :page="members" label="Members" part="members" joined>
      <Empty :title="members.search ? 'No member matches the search' : 'No one is in this segment'" />
    </SubjectTable>
  </Card>

  <BackfillDialog v-if="backfilling" :segment="segment" :usual="backfillFrom" :today="period.today" @close="backfilling = false" />
</template>

<style scoped>
.definition { margin-bottom: .25rem; font-size: .9375rem; }
h2 { color: var(--muted); font-size: .8125rem; font-weight: 500; }
</style>
