<script setup lang="ts">
import { duration, number } from '../format'
import { useChange } from '../segments/change'
import { profileUrl, refine, segmentUrl, url, withQuery } from '../shell/links'
import { modelNamed, shell } from '../shell/shell'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import PageHeader from '../ui/PageHeader.vue'
import Stat from '../ui/Stat.vue'
import Stats from '../ui/Stats.vue'
import Time from '../ui/Time.vue'
import { isLate, type Job, jobTitles, type Loss, type Parked, reasons } from './status'

const props = defineProps<{
  queue: { size: number, capacity: number }
  waiting: { subjects: number, deliveries: number, parked: number, max: number }
  losses: Loss[]
  jobs: Job[]
  failedSegments: { model: string, name: string, title: string, error: string }[]
  parked: Parked[]
}>()

const change = useChange()
const retry = (one?: Parked) => change.send('POST', withQuery(url('status/retry'), { id: one?.id, listener: one?.listener }))

const counted = (count: number) => count >= props.waiting.max ? `${number(props.waiting.max)}+` : number(count)
const verdict = (job: Job) => !job.last ? ['Never run', ''] : job.last.error ? ['Failed', 'bad'] : isLate(job) ? ['Late', 'warn'] : ['Done', 'good']
</script>

<template>
  <PageHeader title="Status">
    What is waiting, and what has gone wrong.
    <template #actions><button class="button" @click="refine({}, { replace: true })"><Icon name="refresh" />Refresh</button></template>
  </PageHeader>

  <p v-for="one in failedSegments" :key="`${one.model}/${one.name}`" class="alert">
    The segment <Link :href="segmentUrl(one.model, one.name)">{{ one.title }}</Link> could not be exported. {{ one.error }}
  </p>

  <Card>
    <Stats>
      <Stat label="Queued on this server" :value="number(queue.size)"><span class="small muted">of {{ number(queue.capacity) }}</span></Stat>
      <Stat label="Waiting for segments" :value="counted(waiting.subjects)" />
      <Stat label="Waiting for listeners" :value="counted(waiting.deliveries)" />
      <Stat label="Parked deliveries" :value="counted(waiting.parked)" />
      <Stat label="Rejected in 24 hours" :value="number(losses.reduce((sum, loss) => sum + loss.day, 0))" />
    </Stats>
  </Card>

  <div class="columns">
    <Card title="Rejected events">
      <Empty v-if="losses.length === 0" title="None in the last 7 days" />
      <ul v-else class="plain">
        <li v-for="loss in losses" :key="loss.reason">
          <p class="head"><b>{{ reasons[loss.reason] ?? loss.reason }}</b><span class="badge bad">{{ number(loss.week) }} in 7 days</span></p>
          <p class="small muted wrap">Most recently <Time :at="loss.lastAt" />{{ loss.example ? `: ${loss.example}` : '' }}</p>
        </li>
      </ul>
    </Card>

    <Card title="Jobs">
      <ul class="plain">
        <li v-for="job in jobs" :key="job.name">
          <p class="head"><b>{{ jobTitles[job.name] ?? job.name }}</b><span class="badge" :class="verdict(job)[1]">{{ verdict(job)[0] }}</span></p>
          <p class="small muted">
            Checked every {{ duration(job.every).replace(/^1 /, '') }}.
            <template v-if="job.last">Ran <Time :at="job.last.startedAt" />, in {{ number(job.last.milliseconds) }}&nbsp;ms.</template>
          </p>
          <p v-if="job.last?.error" class="small bad wrap">{{ job.last.error }}</p>
        </li>
      </ul>
    </Card>
  </div>

  <Card title="Parked deliveries">
    <template v-if="shell.canChange && parked.length > 1" #actions>
      <button class="button" :disabled="change.busy" @click="retry()">Retry all</button>
    </template>
    <Empty v-if="parked.length === 0" title="No delivery is parked">An entry or exit is parked here when a listener or a webhook keeps failing on it.</Empty>
    <ul v-else class="plain">
      <li v-for="one in parked" :key="`${one.id}/${one.listener}`" class="head">
        <div class="wrap">
          <p>
            <Link :href="profileUrl(one.model, one.key)">{{ modelNamed(one.model).label }} {{ one.key }}</Link>
            {{ one.entered ? 'entered' : 'left' }} <Link :href="segmentUrl(one.model, one.segment)">{{ one.segment }}</Link>
            {{ ' ' }}<Time :at="one.at" />
          </p>
          <p class="small muted">{{ one.listener }} failed {{ one.attempts === 1 ? 'once' : `${one.attempts} times` }}: {{ one.error }}</p>
        </div>
        <button v-if="shell.canChange" class="button" :disabled="change.busy" @click="retry(one)">Retry</button>
      </li>
    </ul>
    <p v-if="waiting.parked > parked.length" class="small muted">These are the oldest {{ parked.length }}.</p>
  </Card>
</template>

<style scoped>
li { padding: .55rem 0; }
li + li { border-top: 1px solid var(--border); }
.head { display: flex; align-items: center; justify-content: space-between; gap: .75rem; }
b { font-weight: 500; }
</style>
