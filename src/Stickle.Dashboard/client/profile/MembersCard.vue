<script setup lang="ts">
import { computed } from 'vue'
import { attributeValue, day, number, numberAs } from '../format'
import { profileUrl, refine } from '../shell/links'
import { modelNamed, nounFor } from '../shell/shell'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import Table from '../ui/Table.vue'
import type { MemberList } from './profile'

const props = defineProps<{ list: MemberList }>()

const figures = { sum: 'Sum', avg: 'Average', min: 'Lowest', max: 'Highest' }
const title = computed(() => `${number(props.list.total)} ${nounFor(props.list.model, props.list.total)}`)
const turn = (by: number) => refine({ [`${props.list.model}_page`]: props.list.page + by }, { only: ['members'] })
</script>

<template>
  <Card :title="title" flush>
    <template v-if="list.total > list.perPage" #actions>
      <span class="small muted" role="status">Page {{ list.page }} of {{ Math.ceil(list.total / list.perPage) }}</span>
      <button class="button" aria-label="Previous page" :disabled="list.page === 1" @click="turn(-1)"><Icon name="left" /></button>
      <button class="button" aria-label="Next page" :disabled="list.page * list.perPage >= list.total" @click="turn(1)"><Icon name="right" /></button>
    </template>
    <Empty v-if="list.total === 0" title="It has no members" />
    <Table v-else :label="modelNamed(list.model).plural">
      <thead>
        <tr>
          <th>{{ modelNamed(list.model).label }}</th>
          <th>Last active</th>
          <th v-for="{ name, label, type } in list.attributes" :key="name" :class="{ number: type === 'number' }">{{ label }}</th>
        </tr>
      </thead>
      <tbody>
        <tr v-for="{ key, name, values, lastActive } in list.rows" :key="key">
          <th scope="row" class="truncate"><Link :href="profileUrl(list.model, key)">{{ name }}</Link></th>
          <td>{{ lastActive && day(lastActive) }}</td>
          <td v-for="(info, index) in list.attributes" :key="info.name" class="truncate" :class="{ number: info.type === 'number' }">
            {{ attributeValue(values[index], info) }}
          </td>
        </tr>
      </tbody>
    </Table>
  </Card>
  <Card v-if="list.aggregates.length > 0" :title="`Across its ${nounFor(list.model)}`" flush>
    <Table :label="`Aggregates of ${nounFor(list.model)}`">
      <thead>
        <tr><th>Attribute</th><th v-for="text in figures" :key="text" class="number">{{ text }}</th><th class="number">With a value</th></tr>
      </thead>
      <tbody>
        <tr v-for="one in list.aggregates" :key="one.attribute.name">
          <th scope="row" class="truncate">{{ one.attribute.label }}</th>
          <td v-for="(_, name) in figures" :key="name" class="number">{{ numberAs(one.attribute.format)(one.figures[name]) }}</td>
          <td class="number">{{ number(one.figures.count) }}</td>
        </tr>
      </tbody>
    </Table>
  </Card>
</template>
