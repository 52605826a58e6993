<script setup lang="ts">
import { reactive } from 'vue'
import { useChange } from '../segments/change'
import { segmentsUrl } from '../shell/links'
import { nounFor } from '../shell/shell'
import Field from '../ui/Field.vue'
import Modal from '../ui/Modal.vue'

const props = defineProps<{ model: string, filter: string, words: string }>()
const emit = defineEmits<{ close: [] }>()

const fields = reactive({ name: '', description: '' })
const change = useChange(() => emit('close'))
</script>

<template>
  <Modal
    title="Save as segment" :description="`Stickle keeps it up to date, and records which ${nounFor(model)} enter and leave.`"
    action="Save" :busy="change.busy" :error="change.errors.form"
    @submit="change.send('POST', segmentsUrl(props.model), { ...fields, filter })" @close="emit('close')"
  >
    <p class="words wrap">{{ words }}</p>
    <Field v-slot="field" label="Name" :error="change.errors.name">
      <input v-bind="field" v-model="fields.name" class="input" required>
    </Field>
    <Field v-slot="field" label="Description (optional)">
      <input v-bind="field" v-model="fields.description" class="input" maxlength="500">
    </Field>
  </Modal>
</template>

<style scoped>
.words { padding: .6rem .85rem; border-radius: var(--radius); background: var(--hover); }
</style>
