<script setup lang="ts">
import { url } from './shell/links'
import Card from './ui/Card.vue'
import Empty from './ui/Empty.vue'
import Link from './ui/Link.vue'
import PageHeader from './ui/PageHeader.vue'

defineProps<{ title: string, detail: string }>()
</script>

<template>
  <PageHeader :title="title" />
  <Card>
    <Empty :title="detail">
      <template #actions><Link class="button" :href="url()">Go to the overview</Link></template>
    </Empty>
  </Card>
</template>
