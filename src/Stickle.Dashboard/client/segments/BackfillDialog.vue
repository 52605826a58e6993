<script setup lang="ts">
import { router } from '@hybridly/vue'
import { onBeforeUnmount, ref } from 'vue'
import { segmentUrl, withQuery } from '../shell/links'
import { postForLines, tell } from '../shell/requests'
import Field from '../ui/Field.vue'
import Modal from '../ui/Modal.vue'
import type { Segment } from './segment'

const props = defineProps<{ segment: Segment, usual: string, today: string }>()
const emit = defineEmits<{ close: [] }>()

const from = ref(props.usual)
const busy = ref(false)
const done = ref<number | null>(null)
const error = ref<string>()
const leaving = new AbortController()
onBeforeUnmount(() => leaving.abort())

async function backfill() {
  [busy.value, done.value, error.value] = [true, null, undefined]
  try {
    const address = withQuery(segmentUrl(props.segment.model, props.segment.name, '/backfill'), { from: from.value })
    const last = await postForLines<{ done: number | null, result: string | null, error: string | null }>(
      address, line => done.value = line.done, leaving.signal)
    if (last?.result) {
      await router.reload()
      tell(last.result)
      emit('close')
    } else {
      error.value = last?.error ?? 'The connection ended before the backfill did.'
    }
  } catch (failure) {
    error.value = (failure as Error).message
  }
  busy.value = false
}
</script>

<template>
  <Modal
    title="Backfill its history" action="Backfill" :busy="busy" :error="error"
    description="Stickle works out who was in it at the end of each earlier day. No listener hears of those entries and exits."
    @submit="backfill" @close="emit('close')"
  >
    <Field v-slot="field" label="First day" hint="Any history that it has from this day on is replaced.">
      <input v-bind="field" v-model="from" class="input" type="date" required min="1970-01-01" :max="today" :readonly="busy">
    </Field>
    <div v-if="busy">
      <progress v-if="done === null || done === 1" aria-label="Progress" />
      <progress v-else aria-label="Progress" :value="done" />
      <p class="small muted">Keep this open. Closing it stops the backfill.</p>
    </div>
  </Modal>
</template>

<style scoped>
progress { width: 100%; accent-color: var(--accent-fill); }
</style>
