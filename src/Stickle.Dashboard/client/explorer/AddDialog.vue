<script setup lang="ts">
import { computed, ref } from 'vue'
import { number } from '../format'
import { useChange } from '../segments/change'
import { segmentsUrl } from '../shell/links'
import { nounFor } from '../shell/shell'
import Field from '../ui/Field.vue'
import Modal from '../ui/Modal.vue'

/** `who` is some keys, or else everyone who matches a filter and a search. */
const props = defineProps<{
  model: string
  count: number
  who: { keys: string[] } | { filter: string | null, search: string }
  lists: string[]
}>()
const emit = defineEmits<{ close: [], added: [] }>()

const list = ref(props.lists[0] ?? '')
const newName = ref('')
const change = useChange(() => emit('added'))
const data = computed(() => ({ ...props.who, name: list.value || newName.value, create: !list.value }))
</script>

<template>
  <Modal
    :title="`Add ${number(count)} ${nounFor(model, count)} to a static segment`" description="They stay in it, whatever they do later."
    action="Add" :busy="change.busy" :error="change.errors.form"
    @submit="change.send('POST', `${segmentsUrl(model)}/-/add`, data)" @close="emit('close')"
  >
    <Field v-if="lists.length > 0" v-slot="field" label="Static segment" :error="list ? change.errors.name : undefined">
      <select v-bind="field" v-model="list" class="input">
        <option v-for="name in lists" :key="name" :value="name">{{ name }}</option>
        <option value="">A new one…</option>
      </select>
    </Field>
    <Field v-if="!list" v-slot="field" label="Name" :error="change.errors.name">
      <input v-bind="field" v-model="newName" class="input" required>
    </Field>
  </Modal>
</template>
