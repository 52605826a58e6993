<script setup lang="ts">
import { router, RouterLink } from '@hybridly/vue'
import { url } from 'virtual:hybridly/setup'
import type { ContactPage } from '../types'

const props = defineProps<ContactPage>()
const here = (path = '') => url(`contacts/${props.contact.id}${path}`)

defineOptions({ properties: { narrow: true } })
</script>

<template layout>
  <h1>{{ contact.name }}</h1>
  <p id="summary">Score {{ contact.score ?? 0 }}, rank {{ rank ?? '…' }} of {{ total }}</p>
  <p id="peers">{{ peers?.join(', ') }}</p>
  <p class="row">
    <RouterLink :href="here('/edit')">Edit</RouterLink>
    <button @click="router.reload({ only: ['peers'] })">Show peers</button>
    <button @click="router.reload({ only: ['contact.name'] })">Reload the name</button>
    <button @click="router.reload({ except: ['total'] })">Reload all but the total</button>
    <button @click="router.reload()">Reload everything</button>
    <button @click="router.patch(here('/score'))">Add a point</button>
    <button @click="router.get(here('/card'))">Download</button>
    <button @click="router.delete(here())">Delete</button>
  </p>
</template>
