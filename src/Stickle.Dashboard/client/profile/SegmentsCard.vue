<script setup lang="ts">
import { ref, watch } from 'vue'
import { day } from '../format'
import { refine, segmentUrl } from '../shell/links'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import Skeleton from '../ui/Skeleton.vue'
import Time from '../ui/Time.vue'
import type { SegmentReason, Standing } from './profile'
import ReasonTree from './ReasonTree.vue'

const props = defineProps<{ model: string, segments: Standing[], why: SegmentReason | null }>()

const open = ref(props.why?.segment)
watch(() => props.segments, () => open.value ??= props.why?.segment)

async function toggle(name: string) {
  open.value = open.value === name ? undefined : name
  await refine({ why: open.value }, { only: ['why'], replace: true })
}

function since({ isMember, stays }: Standing) {
  const stay = stays.at(-1)
  return !stay ? '' : isMember ? `since ${day(stay.enteredAt)}` : `on ${day(stay.exitedAt!)}`
}
</script>

<template>
  <Card title="Segments">
    <Empty v-if="segments.length === 0" title="There are no segments yet" />
    <ul v-else class="plain">
      <li v-for="segment in segments" :key="segment.name">
        <div class="line">
          <span class="badge" :class="{ accent: segment.isMember }">{{ segment.isMember ? 'In' : segment.stays.length > 0 ? 'Left' : 'Not in' }}</span>
          <span class="named wrap">
            <Link :href="segmentUrl(model, segment.name)">{{ segment.title }}</Link>
            <span class="since small muted">{{ since(segment) }}</span>
          </span>
          <button v-if="!segment.isArchived" class="button quiet" :aria-expanded="open === segment.name" @click="toggle(segment.name)">
            {{ segment.isMember ? 'Why' : 'Why not' }}<span class="unseen"> in {{ segment.title }}</span><Icon name="expand" :size="12" />
          </button>
        </div>
        <div v-if="open === segment.name" class="why">
          <Skeleton v-if="why?.segment !== segment.name" :height="48" />
          <template v-else>
            <p v-if="why.isOutOfDate" class="alert warn small">
              They {{ why.isMember ? 'no longer match, and will leave' : 'match now, and will enter' }} when the segment is next updated.
            </p>
            <ReasonTree :reason="why.reason" />
            <p v-for="stay in segment.stays.slice(-5).reverse()" :key="stay.enteredAt" class="small muted">
              Entered <Time :at="stay.enteredAt" as="full" /><template v-if="stay.exitedAt">, left <Time :at="stay.exitedAt" as="full" /></template>
            </p>
          </template>
        </div>
      </li>
    </ul>
  </Card>
</template>

<style scoped>
.line { display: grid; grid-template-columns: 3.5rem minmax(0, 1fr) auto; align-items: center; gap: .6rem; min-height: 2.25rem; }
.badge { padding-inline: 0; text-align: center; }
.named { display: flex; flex-wrap: wrap; align-items: baseline; column-gap: .4rem; padding: .25rem 0; }
.named a { font-weight: 500; }
.since { white-space: nowrap; }
.line button { position: relative; margin-right: -.5rem; }
button[aria-expanded='true'] svg { rotate: 180deg; }
.why { display: grid; gap: .4rem; margin: .15rem 0 .6rem; padding: .75rem; border: 1px solid var(--border); border-radius: var(--radius); }
</style>
