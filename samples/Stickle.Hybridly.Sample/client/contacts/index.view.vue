<script setup lang="ts">
import { RouterLink, useTable } from '@hybridly/vue'
import { url } from 'virtual:hybridly/setup'
import type { ContactsPage } from '../types'

const props = defineProps<ContactsPage>()
const table = useTable(props, 'contacts')
const valueOf = (event: Event) => (event.target as HTMLInputElement).value
</script>

<template>
  <h1>Contacts</h1>
  <div class="row">
    <input aria-label="Name contains" :value="table.getFilter('name')?.value" @change="table.applyFilter('name', valueOf($event))">
    <select aria-label="Archived" :value="table.getFilter('trashed')?.value ?? ''" @change="table.applyFilter('trashed', valueOf($event))">
      <option value="">Current</option>
      <option value="only">Archived</option>
      <option value="with">All</option>
    </select>
    <button @click="table.selectAll">Select all</button>
    <button v-for="action in table.bulkActions" :key="action.name" @click="action.execute()">{{ action.label }}</button>
  </div>
  <table>
    <thead>
      <tr>
        <td />
        <th v-for="column in table.columns" :key="column.name">
          <button v-if="column.isSortable" @click="column.toggleSort()">{{ column.label }}</button>
          <template v-else>{{ column.label }}</template>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ key, value, extra, actions } in table.records" :key="key">
        <td><input type="checkbox" :aria-label="`Select ${value('name')}`" v-bind="table.bindCheckbox(key)"></td>
        <td v-for="column in table.columns" :key="column.name" :class="{ quiet: column.metadata.quiet }" :title="extra(column, 'tooltip')">
          <RouterLink v-if="column.name === 'name'" :href="url(`contacts/${key}`)">{{ value(column) }}</RouterLink>
          <template v-else>{{ value(column) }}</template>
        </td>
        <td>
          <button v-for="action in actions" :key="action.name" @click="action.execute()">{{ action.label }}</button>
        </td>
      </tr>
    </tbody>
  </table>
  <p class="row">
    <RouterLink :href="url('contacts/1/edit?always=true')">Edit the first over its page</RouterLink>
    <RouterLink :href="url('contacts/1/edit?preserve=true')">Edit the first without reloading</RouterLink>
  </p>
</template>
