<script setup lang="ts">
import { router } from '@hybridly/vue'
import { computed, onBeforeUnmount } from 'vue'
import { url } from '../shell/links'
import Card from '../ui/Card.vue'
import PageHeader from '../ui/PageHeader.vue'

const props = defineProps<{ hasApp: boolean, hasWriteKey: boolean }>()

const ways = computed(() => [
  ...props.hasApp
    ? [
        {
          title: 'From C#',
          text: 'Take IStickleTracker from dependency injection.',
          code: 'await tracker.TrackAsync(user, "purchase", value: 49.90m);',
        },
        { title: 'Every request', text: 'This records the pages that signed-in users visit.', code: 'app.UseStickle();' },
        {
          title: 'From the browser',
          text: 'Add the script to your layout. It records page views, and gives you stickle.track("name").',
          code: `<script src="${url('stickle.js')}" defer></${'script'}>`,
        },
      ]
    : [],
  {
    title: 'From a file',
    text: 'CSV or JSON Lines, with a column each for who, when and what.',
    code: `dotnet stickle import events.csv${props.hasApp ? '' : ' --database FILE.db'}`,
  },
  {
    title: 'Over HTTP, or with a Segment SDK',
    text: props.hasWriteKey
      ? 'Put your write key in place of WRITE_KEY.'
      : props.hasApp ? 'Set Stickle:Protocol:WriteKey first.' : 'Start the server with --write-key first.',
    code: [
      `curl ${location.origin}${url('v1/track')} -u WRITE_KEY: \\`,
      '  -H \'Content-Type: application/json\' \\',
      '  -d \'{"userId": "1", "event": "signed_up"}\'',
    ].join('\n'),
  },
])

const watching = setInterval(() => document.hidden || router.active() || router.reload({ progress: false }), 3000)
onBeforeUnmount(() => clearInterval(watching))
</script>

<template>
  <PageHeader title="Send your first event">
    No event has arrived yet. Pick any of these: this page turns into the overview when one does.
    <template #actions><span class="badge accent">Waiting for an event</span></template>
  </PageHeader>
  <Card v-for="{ title, text, code } in ways" :key="title" :title="title">
    <p class="muted">{{ text }}</p>
    <pre>{{ code }}</pre>
  </Card>
</template>

<style scoped>
pre { margin-top: .5rem; }
</style>
