<script setup lang="ts">
import { useDialog, useForm } from '@hybridly/vue'
import { url } from 'virtual:hybridly/setup'
import ModalDialog from '../ModalDialog.vue'
import type { ContactData } from '../types'

const props = defineProps<{ contact: ContactData }>()
const { closeLocally } = useDialog()
const form = useForm({
  method: 'PUT',
  url: url(`contacts/${props.contact.id}`),
  fields: { name: props.contact.name },
  errorBag: 'contact',
  hooks: { success: closeLocally },
})
</script>

<template>
  <ModalDialog>
    <form class="row" @submit.prevent="form.submit">
      <input v-model="form.fields.name" aria-label="New name">
      <button>Save</button>
    </form>
    <p role="alert">{{ form.errors.name }}</p>
  </ModalDialog>
</template>
