<script setup lang="ts">
import { computed, reactive, ref } from 'vue'
import { dayRange } from '../format'
import { refine } from '../shell/links'
import { shell } from '../shell/shell'
import Field from '../ui/Field.vue'
import Icon from '../ui/Icon.vue'
import Menu from '../ui/Menu.vue'
import Modal from '../ui/Modal.vue'
import type { Period } from './period'

const props = defineProps<{ period: Period }>()

const picking = ref(false)
const picked = reactive({ from: '', to: '' })

const presets = computed(() => new Map([
  ...['7', '30', '90', '365'].map(days => [days, `Last ${days} days${props.period.dataEnd ? ' of data' : ''}`] as const),
  ['all', 'All time'],
]))
const chosen = computed(() => presets.value.get(props.period.preset ?? '') ?? dayRange(props.period.first, props.period.last))
const items = computed(() => [
  ...[...presets.value].map(([days, label]) => ({ label, choose: () => refine({ days, from: null, to: null }) })),
  { label: 'Pick days…', choose: pick },
])

function pick() {
  Object.assign(picked, { from: props.period.first, to: props.period.last })
  picking.value = true
}

function show() {
  picking.value = false
  void refine({ ...picked, days: null })
}
</script>

<template>
  <Menu :items="items"><Icon name="calendar" /><span class="unseen">Period: </span>{{ chosen }}<Icon name="expand" :size="12" /></Menu>
  <Modal
    v-if="picking" title="Pick days" :description="`Days are those of ${shell.zone}.`" action="Show"
    @submit="show" @close="picking = false"
  >
    <Field v-slot="field" label="First day">
      <input v-bind="field" v-model="picked.from" class="input" type="date" required min="1970-01-01" :max="picked.to">
    </Field>
    <Field v-slot="field" label="Last day">
      <input v-bind="field" v-model="picked.to" class="input" type="date" required :min="picked.from" :max="period.today">
    </Field>
  </Modal>
</template>
