<script setup lang="ts">
import { computed } from 'vue'
import { attributeValue, day, duration, number } from '../format'
import { refine } from '../shell/links'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Time from '../ui/Time.vue'
import type { Entry, Timeline } from './profile'

const props = defineProps<{ timeline: Timeline }>()

const sessions = computed(() => {
  const groups: { id: string, first: Entry, entries: Entry[] }[] = []
  for (const entry of props.timeline.items) {
    const id = entry.session?.startedAt ?? day(entry.at)
    if (groups.at(-1)?.id !== id) {
      groups.push({ id, first: entry, entries: [] })
    }
    groups.at(-1)!.entries.push(entry)
  }
  return groups
})

function lengthOf({ session }: Entry) {
  const seconds = session ? (Date.parse(session.endedAt) - Date.parse(session.startedAt)) / 1000 : 0
  return !session ? 'Outside any session' : seconds < 1 ? 'Session' : `Session of ${duration(seconds)}`
}

const show = (before: string | null) => refine({ before }, { only: ['timeline'] })
</script>

<template>
  <Card title="Timeline">
    <template v-if="!timeline.isLatest || timeline.next" #actions>
      <button class="button" :disabled="timeline.isLatest" @click="show(null)">Latest</button>
      <button class="button" :disabled="!timeline.next" @click="show(timeline.next)">Earlier</button>
    </template>
    <Empty v-if="sessions.length === 0" title="No events are kept for them" />
    <div v-for="({ first, entries }, place) in sessions" :key="place" class="session">
      <h3><Time :at="first.session?.startedAt ?? first.at" as="day" /><span class="small muted">{{ lengthOf(first) }}</span></h3>
      <ol class="plain">
        <li v-for="({ at, kind, name, value, properties }, index) in entries" :key="index" :class="kind">
          <component :is="properties ? 'details' : 'div'">
            <component :is="properties ? 'summary' : 'div'" class="line">
              <span class="wrap">
                <span v-if="kind === 'request'" class="muted">Visited </span><span class="name">{{ name }}</span>
                <span v-if="value !== null" class="badge good">{{ number(value) }}</span>
                <span v-if="properties" class="more small muted">Details</span>
              </span>
              <Time class="small muted" :at="at" as="time" />
            </component>
            <dl v-if="properties" class="small">
              <template v-for="(held, property) in properties" :key="property">
                <dt class="muted wrap">{{ property }}</dt>
                <dd class="wrap">{{ attributeValue(held) }}</dd>
              </template>
            </dl>
          </component>
        </li>
      </ol>
    </div>
  </Card>
</template>

<style scoped>
.session { display: grid; grid-template-columns: 11rem minmax(0, 1fr); gap: .25rem 1rem; padding: .6rem 0; }
.session + .session { border-top: 1px solid var(--border); }
h3 { display: flex; flex-flow: column wrap; gap: 0 .5rem; padding-top: .2rem; font-size: .875rem; }
h3 > span { font-weight: 400; }
li { position: relative; padding-left: 1.1rem; }
li::before { content: ''; position: absolute; top: .62rem; left: 0; width: .5rem; height: .5rem; border-radius: 50%; background: var(--chart-muted); }
li.event::before { background: var(--chart-accent); }
li.event .name { font-weight: 500; }
.line { display: flex; align-items: baseline; justify-content: space-between; gap: .75rem; padding: .2rem 0; }
summary { cursor: pointer; list-style: none; }
summary:hover .more { text-decoration: underline; }
.badge, .more { margin-left: .5rem; white-space: nowrap; }
time { font-variant-numeric: tabular-nums; white-space: nowrap; }
dl {
  display: grid; grid-template-columns: fit-content(40%) minmax(0, 1fr); gap: .1rem 1rem; margin-bottom: .4rem; padding: .5rem .75rem;
  border-radius: 6px; background: var(--hover);
}

@media (max-width: 600px) {
  .session { grid-template-columns: minmax(0, 1fr); }
  h3 { flex-direction: row; align-items: baseline; }
}
</style>
