<script setup lang="ts">
import { computed, ref } from 'vue'
import type { AttributeInfo } from '../format'
import { useChange } from '../segments/change'
import { explorerUrl, profileUrl, withQuery } from '../shell/links'
import { modelNamed, nounFor, shell } from '../shell/shell'
import Link from '../ui/Link.vue'
import Modal from '../ui/Modal.vue'
import PageHeader from '../ui/PageHeader.vue'
import ActivityCard from './ActivityCard.vue'
import AttributesCard from './AttributesCard.vue'
import MembersCard from './MembersCard.vue'
import type { Activity, AttributeHistory, MemberList, SegmentReason, Standing, Subject, Timeline } from './profile'
import SegmentsCard from './SegmentsCard.vue'
import TimelineCard from './TimelineCard.vue'

const props = defineProps<{
  model: string
  subject: Subject
  attributes: { info: AttributeInfo, value: unknown }[]
  history: AttributeHistory | null
  activity: Activity
  segments: Standing[]
  why: SegmentReason | null
  timeline: Timeline
  groups: { model: string, key: string, name: string }[]
  members: MemberList[]
}>()

const erasing = ref(false)
const change = useChange(() => erasing.value = false)
const erase = () => change.send('DELETE', withQuery(`${explorerUrl(props.model)}/profile`, { key: props.subject.key }))

const label = computed(() => modelNamed(props.model).label)
const isNamed = computed(() => ![props.subject.key, `${label.value} ${props.subject.key}`].includes(props.subject.name))
</script>

<template>
  <PageHeader :title="isNamed ? subject.name : `${label} ${subject.key}`" :back="{ label: modelNamed(model).plural, href: explorerUrl(model) }">
    <template v-if="isNamed">{{ label }} {{ subject.key }}</template>
    <template v-for="(group, index) in groups" :key="`${group.model}/${group.key}`">
      {{ index > 0 ? ' and' : isNamed ? ' · in' : 'In' }} <Link :href="profileUrl(group.model, group.key)">{{ group.name }}</Link>
    </template>
    <template #badges>
      <span v-if="subject.isErased" class="badge bad">Erased</span>
      <span v-else-if="!subject.hasRow" class="badge warn">No row in the app</span>
    </template>
    <template #actions>
      <button v-if="shell.canChange && !subject.isErased" class="button" @click="erasing = true">Erase…</button>
    </template>
  </PageHeader>

  <p v-if="subject.isErased" class="alert warn">Their data has been erased, and nothing more about them is recorded.</p>

  <ActivityCard :key="`${model}/${subject.key}`" :activity="activity" :pooled="members.length > 0" />
  <div class="columns top">
    <SegmentsCard :model="model" :segments="segments" :why="why" />
    <AttributesCard :attributes="attributes" :history="history" />
  </div>
  <MembersCard v-for="list in members" :key="list.model" :list="list" />
  <TimelineCard v-if="members.length === 0 || timeline.items.length > 0" :timeline="timeline" />

  <Modal
    v-if="erasing" :title="`Erase ${subject.name}?`" action="Erase for good" danger :busy="change.busy" :error="change.errors.form"
    :description="`This deletes every event, attribute and segment membership of this ${nounFor(model, 1)}, and cannot be undone.`"
    @submit="erase" @close="erasing = false"
  >
    <p>Later events about them are ignored. The app's own records{{ members.length > 0 ? ' and the data of members' : '' }} are left alone.</p>
  </Modal>
</template>

<style scoped>
.top { align-items: start; }
</style>
