<script setup lang="ts">
import { computed, ref, watch } from 'vue'
import type { Stabilized } from '../../../Stickle.Refine/client/types'
import { day, number, percent } from '../format'
import { explorerUrl, refine, withQuery } from '../shell/links'
import { modelNamed, nounFor, shell } from '../shell/shell'
import SearchBox from '../subjects/SearchBox.vue'
import type { SubjectPage } from '../subjects/subjects'
import SubjectTable from '../subjects/SubjectTable.vue'
import Card from '../ui/Card.vue'
import Empty from '../ui/Empty.vue'
import Icon from '../ui/Icon.vue'
import Link from '../ui/Link.vue'
import PageHeader from '../ui/PageHeader.vue'
import AddDialog from './AddDialog.vue'
import FilterEditor from './FilterEditor.vue'
import SaveDialog from './SaveDialog.vue'

const props = defineProps<{
  model: string
  filter: { id: string | null, words: string, isValid: boolean }
  everyone: number
  guide: { dataEnd: string | null, lastSecond: string | null, starters: { title: string, hint: string, filter: string }[] }
  matches: SubjectPage
  lists: string[]
}>()

const dialog = ref<'save' | 'add'>()
const selected = ref<string[]>([])
const copied = ref(false)

// What the builder holds: undefined while it is unfinished, when the table still shows the last whole filter.
const built = ref<string | null | undefined>(props.filter.id)
const isCurrent = computed(() => built.value === props.filter.id && props.filter.isValid)

const plural = computed(() => modelNamed(props.model).plural)
const share = computed(() => props.everyone === 0 ? 0 : props.matches.total / props.everyone)
const isNarrowed = computed(() => props.filter.id !== null || props.matches.search !== '')
const query = computed(() => ({ filter: props.filter.id, search: props.matches.search }))
const canCopy = window.isSecureContext

function stabilized({ stableId, cause }: Stabilized) {
  built.value = stableId
  if (stableId !== props.filter.id) {
    void refine({ filter: stableId, page: null }, { only: ['filter', 'matches'], replace: cause !== 'edit' })
  }
}

async function copyLink() {
  await navigator.clipboard.writeText(location.href)
  copied.value = true
  setTimeout(() => copied.value = false, 2000)
}

function added() {
  dialog.value = undefined
  selected.value = []
}

watch(() => props.filter.id, () => selected.value = [])
</script>

<template>
  <PageHeader :title="plural">
    Filter by what they did and who they are. Save a filter to keep watching it.
    <template #actions>
      <button v-if="canCopy" class="button" @click="copyLink">
        <Icon :name="copied ? 'check' : 'link'" /><span aria-live="polite">{{ copied ? 'Copied' : 'Copy link' }}</span>
      </button>
      <a v-if="filter.isValid" class="button" :href="withQuery(`${explorerUrl(model)}/matches.csv`, query)" download>
        <Icon name="download" /><span class="unseen">Download </span>CSV
      </a>
      <button v-if="shell.canChange" class="button primary" :disabled="!isCurrent || !filter.id" @click="dialog = 'save'">
        Save as segment
      </button>
    </template>
  </PageHeader>

  <p v-if="guide.dataEnd" class="alert warn">
    The data ends on {{ day(guide.dataEnd) }}. “In the last…” counts back from today, so choose dates, or “at any time”.
    <template v-if="guide.lastSecond">
      To make that day today, for filters and segments, start the server with <code>--now {{ guide.lastSecond }}</code>.
    </template>
  </p>
  <FilterEditor :filter="model" :stable-id="filter.id" hide-count @filter-unstable="built = undefined" @filter-stabilized="stabilized" />
  <div v-if="built === null && guide.starters.length > 0 && everyone > 0" class="starters" role="group" aria-label="Filters to start from">
    <Link v-for="one in guide.starters" :key="one.title" :href="withQuery(explorerUrl(model), { filter: one.filter })">
      <b>{{ one.title }}</b><span class="small muted wide-only">{{ one.hint }}</span>
    </Link>
  </div>

  <Card flush>
    <div class="tools row apart">
      <div role="status" class="count" :class="{ muted: !isCurrent }">
        <p>
          <b>{{ number(matches.total) }}</b> {{ nounFor(model, matches.total) }}
          <span v-if="isNarrowed" class="muted">· {{ percent(share) }} of {{ number(everyone) }}</span>
        </p>
        <span class="meter"><span :style="{ width: `${100 * share}%` }" /></span>
      </div>
      <div class="row">
        <button v-if="shell.canChange && matches.total > 0" class="button" @click="dialog = 'add'">
          <Icon name="plus" />Add {{ selected.length > 0 ? `${number(selected.length)} selected` : 'all' }} to a static segment
        </button>
        <SearchBox :search="matches.search" :label="`Search ${nounFor(model)}`" part="matches" />
      </div>
    </div>
    <SubjectTable
      :selected="shell.canChange ? selected : undefined" :model="model" :page="matches" :label="plural" part="matches"
      @update:selected="selected = $event ?? []"
    >
      <Empty v-if="!filter.isValid" title="This link's filter cannot be used">Mend it or clear it above.</Empty>
      <Empty v-else-if="isNarrowed" title="No one matches">Try a wider filter, or a longer time.</Empty>
      <Empty v-else :title="`There are no ${nounFor(model)} yet`" />
    </SubjectTable>
  </Card>

  <SaveDialog v-if="dialog === 'save' && filter.id" :model="model" :filter="filter.id" :words="filter.words" @close="dialog = undefined" />
  <AddDialog
    v-if="dialog === 'add'" :model="model" :lists="lists" :count="selected.length || matches.total"
    :who="selected.length > 0 ? { keys: selected } : query" @added="added" @close="dialog = undefined"
  />
</template>

<style scoped>
.starters { display: grid; grid-template-columns: repeat(auto-fit, minmax(9.5rem, 1fr)); gap: .5rem; }
.starters a { padding: .55rem .85rem; border: 1px solid var(--border); border-radius: 10px; background: var(--surface); }
.starters a:hover { background: var(--hover); text-decoration: none; }
.starters b { display: block; font-weight: 600; }
.alert code { white-space: nowrap; }
.tools { gap: .75rem; padding: .75rem var(--inset); }
.count { min-width: min(14rem, 100%); }
.count b { font-size: 1.25rem; font-weight: 650; }
.meter, .meter span { display: block; height: 4px; border-radius: 2px; background: var(--border); }
.meter span { max-width: 100%; background: var(--chart-accent); transition: width .3s; }
</style>
