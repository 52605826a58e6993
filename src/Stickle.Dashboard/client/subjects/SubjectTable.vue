<script setup lang="ts">
import { computed } from 'vue'
import { attributeValue, day, money, number } from '../format'
import { profileUrl, refine } from '../shell/links'
import { modelNamed } from '../shell/shell'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import Table from '../ui/Table.vue'
import Time from '../ui/Time.vue'
import SortHeader from './SortHeader.vue'
import type { SubjectPage } from './subjects'

/** `part` is the property of the page that holds the rows. The slot is shown when there are none. */
const props = defineProps<{ model: string, page: SubjectPage, label: string, part: string, joined?: boolean }>()
const selected = defineModel<string[]>('selected')

const keys = computed(() => props.page.rows.map(row => row.key))
const skipped = computed(() => (props.page.page - 1) * props.page.perPage)
const isLast = computed(() => skipped.value + keys.value.length >= props.page.total)
// A column stays while the table is sorted by it, even where this page has nothing in it.
const sortedBy = computed(() => props.page.sort.replace(/^-/, ''))
const hasActivity = computed(() => ['active', 'events', 'value'].includes(sortedBy.value) || props.page.rows.some(row => row.activity))
const hasValue = computed(() => sortedBy.value === 'value' || props.page.rows.some(row => row.activity?.value))
const allSelected = computed({
  get: () => keys.value.every(key => selected.value?.includes(key)),
  set: all => selected.value = [...selected.value!.filter(key => !keys.value.includes(key)), ...all ? keys.value : []],
})

const sortBy = (sort: string) => refine({ sort, page: null }, { only: [props.part], replace: true })
const turn = (by: number) => refine({ page: props.page.page + by }, { only: [props.part] })
</script>

<template>
  <slot v-if="page.rows.length === 0" />
  <template v-else>
    <Table :label="label">
      <thead>
        <tr>
          <th v-if="selected" class="pick"><label><input v-model="allSelected" type="checkbox"><span class="unseen">Select this page</span></label></th>
          <SortHeader by="key" :sort="page.sort" @sort="sortBy">{{ modelNamed(model).label }}</SortHeader>
          <SortHeader v-if="joined" by="joined" :sort="page.sort" highest-first @sort="sortBy">Joined</SortHeader>
          <template v-if="hasActivity">
            <SortHeader by="active" :sort="page.sort" highest-first @sort="sortBy">Last active</SortHeader>
            <SortHeader class="number" by="events" :sort="page.sort" highest-first @sort="sortBy">Events</SortHeader>
            <SortHeader v-if="hasValue" class="number" by="value" :sort="page.sort" highest-first @sort="sortBy">Event value</SortHeader>
          </template>
          <SortHeader
            v-for="{ name, label: header, type } in page.attributes" :key="name" :by="`@${name}`" :sort="page.sort"
            :class="{ number: type === 'number' }" :highest-first="type !== 'text'" @sort="sortBy"
          >
            {{ header }}
          </SortHeader>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ key, name, values, joinedAt, activity } in page.rows" :key="key">
          <td v-if="selected" class="pick"><input v-model="selected" type="checkbox" :value="key" :aria-label="`Select ${name}`"></td>
          <th scope="row" class="truncate"><Link :href="profileUrl(model, key)" :title="key">{{ name }}</Link></th>
          <td v-if="joined"><Time v-if="joinedAt" :at="joinedAt" as="day" /></td>
          <template v-if="hasActivity">
            <td>{{ activity?.lastDay && day(activity.lastDay) }}</td>
            <td class="number">{{ number(activity?.events ?? 0) }}</td>
            <td v-if="hasValue" class="number">{{ typeof activity?.value === 'number' ? money(activity.value) : '' }}</td>
          </template>
          <td
            v-for="(attribute, index) in page.attributes" :key="attribute.name" class="truncate"
            :class="{ number: attribute.type === 'number' }"
          >
            {{ attributeValue(values[index], attribute) }}
          </td>
        </tr>
      </tbody>
    </Table>
    <div class="pages row apart small muted">
      <span role="status">{{ number(skipped + 1) }}–{{ number(skipped + keys.length) }} of {{ number(page.total) }}</span>
      <span v-if="page.total > page.perPage" class="row">
        <button class="button" aria-label="Previous page" :disabled="page.page === 1" @click="turn(-1)"><Icon name="left" /></button>
        <button class="button" aria-label="Next page" :disabled="isLast" @click="turn(1)"><Icon name="right" /></button>
      </span>
    </div>
  </template>
</template>

<style scoped>
.table .pick { width: 1px; padding-right: 0; }
.pages { padding: .6rem var(--inset) .4rem; border-top: 1px solid var(--border); }
</style>
