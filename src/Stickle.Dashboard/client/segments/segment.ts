export interface Segment {
  model: string
  name: string
  title: string
  description: string | null
  kind: 'class' | 'saved' | 'static'
  size: number
  exportedAt: string | null
  error: string | null
  isArchived: boolean
  isLive: boolean
}

export interface SegmentTrend {
  segment: Segment
  /** At the end of each day of the period that its history covers. */
  sizes: number[]
  startSize: number
}

export interface Day {
  date: string
  size: number
  entries: number
  exits: number
}

export interface Transition {
  key: string
  name: string
  at: string
  entered: boolean
}
