<script setup lang="ts">
import { RouterLink } from '@hybridly/vue'
import { url } from 'virtual:hybridly/setup'

defineProps<{ team: string | null, flash: { success?: string }, narrow?: boolean }>()
defineOptions({ inheritAttrs: false })
</script>

<template>
  <nav>
    <RouterLink :href="url()">Contacts</RouterLink>
    <RouterLink :href="url('search')">Search</RouterLink>
    <RouterLink :href="url('reports')">Reports</RouterLink>
    <RouterLink :href="url('help')">Help</RouterLink>
    <RouterLink :href="url('sign-in')">Team {{ team }}</RouterLink>
    <input aria-label="Scratch pad" placeholder="Stays between pages">
  </nav>
  <p role="status">{{ flash.success }}</p>
  <main :class="{ narrow }"><slot /></main>
</template>
