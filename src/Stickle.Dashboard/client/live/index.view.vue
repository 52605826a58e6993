<script setup lang="ts">
import { computed, reactive, shallowRef } from 'vue'
import { number } from '../format'
import { profileUrl, segmentUrl } from '../shell/links'
import { modelNamed, shell } from '../shell/shell'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import PageHeader from '../ui/PageHeader.vue'
import Skeleton from '../ui/Skeleton.vue'
import Time from '../ui/Time.vue'
import { type Item, useFeed } from './feed'

const kinds = { '': 'Everything', 'event': 'Events', 'request': 'Page views', 'entered exited': 'Entries and exits' }
const badges = { event: ['Event', 'accent'], request: ['Page', ''], entered: ['Entered', 'good'], exited: ['Left', 'warn'] }
const states = { connecting: 'Connecting', open: 'Connected', lost: 'Reconnecting', closed: 'Disconnected' }

const filter = reactive({ kind: '', model: '', text: '' })
const wanted = (item: Item) => (!filter.kind || filter.kind.includes(item.kind))
  && (!filter.model || item.model === filter.model)
  && [item.what, item.name, item.key].some(text => text?.toLowerCase().includes(filter.text.trim().toLowerCase()))

const { items, state, connect } = useFeed(wanted)
const frozen = shallowRef<Item[]>()
const shown = computed(() => (frozen.value ?? items.value).filter(wanted).slice(0, 100))
const missed = computed(() => {
  const known = new Set(frozen.value)
  return frozen.value ? items.value.filter(item => !known.has(item) && wanted(item)).length : 0
})

const nameOf = ({ model, key, name }: Item) => name === key ? `${modelNamed(model).label} ${key}` : name
</script>

<template>
  <PageHeader title="Live">
    Events, and entries to and exits from segments, as they happen.
    <template #badges>
      <span class="badge" :class="frozen || state === 'connecting' ? '' : state === 'open' ? 'good' : 'warn'" role="status">
        {{ frozen ? 'Paused' : states[state] }}
      </span>
    </template>
    <template #actions>
      <span v-if="missed > 0" class="small muted">{{ number(missed) }} new</span>
      <button class="button" @click="frozen = frozen ? undefined : items">
        <Icon :name="frozen ? 'play' : 'pause'" />{{ frozen ? 'Resume' : 'Pause' }}
      </button>
    </template>
  </PageHeader>

  <p v-if="state === 'closed'" class="alert row apart" role="alert">
    The server refused the stream. If you have been signed out, load the page again.
    <button class="button" @click="connect">Try again</button>
  </p>

  <Card>
    <div class="filters row">
      <input v-model="filter.text" class="input" type="search" aria-label="Filter by name, event or segment" placeholder="Name, event or segment">
      <select v-model="filter.kind" class="input" aria-label="Kind">
        <option v-for="(text, value) in kinds" :key="value" :value="value">{{ text }}</option>
      </select>
      <select v-if="shell.models.length > 1" v-model="filter.model" class="input" aria-label="Model">
        <option value="">Everyone</option>
        <option v-for="{ name, plural } in shell.models" :key="name" :value="name">{{ plural }}</option>
      </select>
    </div>
    <Skeleton v-if="state === 'connecting'" />
    <Empty v-else-if="shown.length === 0" :title="items.length > 0 ? 'Nothing matches yet' : 'Nothing in the last five minutes'">
      What happens next will appear here.
    </Empty>
    <ol v-else class="plain" aria-label="Live activity">
      <li v-for="item in shown" :key="item.id">
        <span class="badge" :class="badges[item.kind][1]">{{ badges[item.kind][0] }}</span>
        <span class="what">
          <Link v-if="item.segment" class="truncate" :href="segmentUrl(item.model, item.segment)">{{ item.what }}</Link>
          <span v-else class="truncate" :title="item.what">{{ item.what }}</span>
          <span v-if="item.value !== null" class="muted">{{ number(item.value) }}</span>
        </span>
        <Link v-if="item.key" class="who truncate" :href="profileUrl(item.model, item.key)">{{ nameOf(item) }}</Link>
        <span v-else class="who muted truncate">Anonymous visitor</span>
        <Time class="small muted" :at="item.at" as="time" />
      </li>
    </ol>
  </Card>
</template>

<style scoped>
.filters { margin-bottom: .75rem; }
.filters input { flex: 1 1 14rem; }
li {
  display: grid; grid-template: 'kind what who time' / 4.25rem minmax(0, 3fr) minmax(0, 2fr) auto; align-items: center; gap: 0 .85rem;
  padding: .45rem 0; border-top: 1px solid var(--border); animation: arrive .5s;
}
li > .badge { grid-area: kind; text-align: center; }
.what { display: flex; grid-area: what; gap: .5rem; font-weight: 500; }
.who { grid-area: who; }
li a { min-height: 1.5rem; line-height: 1.5rem; }
time { grid-area: time; font-variant-numeric: tabular-nums; white-space: nowrap; }

@keyframes arrive {
  from { background: var(--accent-soft); }
}

@media (max-width: 600px) {
  li { grid-template: 'kind what what' 'kind who time' / 4.25rem minmax(0, 1fr) auto; column-gap: .6rem; }
  .filters input { flex-basis: 100%; }
  .filters select { flex: 1; }
}
</style>
