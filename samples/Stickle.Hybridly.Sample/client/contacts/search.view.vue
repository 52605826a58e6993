<script setup lang="ts">
import { RouterLink, useRefinements } from '@hybridly/vue'
import type { SearchPage } from '../types'

const props = defineProps<SearchPage>()
const refine = useRefinements(props, 'refinements')
</script>

<template layout="default">
  <h1>Search</h1>
  <div class="row">
    <label v-for="filter in refinements.filters" :key="filter.name">
      {{ filter.label }}
      <input :value="filter.value" size="8" @change="refine.applyFilter(filter.name, ($event.target as HTMLInputElement).value)">
    </label>
    <button v-for="sort in refine.sorts" :key="sort.name" :aria-pressed="sort.isSorting()" @click="sort.toggle()">
      By {{ sort.label }}
    </button>
    <button @click="refine.reset()">Reset</button>
  </div>
  <ul>
    <li v-for="contact in contacts.data" :key="contact.id">{{ contact.name }}</li>
  </ul>
  <p class="row">
    <template v-for="(link, index) in contacts.links" :key="index">
      <RouterLink v-if="link.url && !link.active" :href="link.url">{{ link.label }}</RouterLink>
      <span v-else>{{ link.label }}</span>
    </template>
  </p>
</template>
