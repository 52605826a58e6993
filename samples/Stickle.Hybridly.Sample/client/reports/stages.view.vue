<script setup lang="ts">
import { RouterLink, useTable } from '@hybridly/vue'
import type { StagesPage } from '../types'

const props = defineProps<StagesPage>()
const tables = { leads: useTable(props, 'leads'), customers: useTable(props, 'customers') }
</script>

<template layout="default, reports::frame">
  <section v-for="(table, name) in tables" :id="name" :key="name">
    <h2>{{ name }}</h2>
    <ul>
      <li v-for="{ key, value } in table.records" :key="key">{{ value('name') }}</li>
    </ul>
    <p class="row">
      <button @click="table.toggleSort('score')">By score</button>
      <RouterLink v-if="table.paginator.meta.prev_page_url" :href="table.paginator.meta.prev_page_url">Previous</RouterLink>
      <RouterLink v-if="table.paginator.meta.next_page_url" :href="table.paginator.meta.next_page_url">Next</RouterLink>
    </p>
  </section>
</template>
