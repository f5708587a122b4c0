/**
 * What the API answers, as far as the console reads it. openapi.json has all of it.
 *
 * @typedef {{id: string, recording: string, channel: number, start: number, end: number}} Place
 * @typedef {Place & {score: number, said?: number | null, verified?: boolean, unverified_because?: string | null, mark?: string | null, text: string, language?: string | null, feed?: string | null, time?: string | null}} Hit
 * @typedef {Record<string, string[]>} Labels
 * @typedef {{state: string, note: string | null, changed_at: string | null, changed_by: string | null}} AlertState
 * @typedef {Hit & AlertState & {absent: boolean, watchlist: string, query: string, search: string, hit: string, quote: {before: string, match: string, after: string}, name_labels: Labels, draft: string | null, withdrawn: boolean, group: string, repeats?: {count: number, feeds: string[], note: string | null}}} Alert
 * @typedef {{feed: string, start: string, end: string | null, reason: string, feed_removed?: boolean}} Gap
 * @typedef {{time: string | null, count: number}} Count
 * @typedef {{complete: boolean, reason?: string, undecided_recordings: number, undated_recordings?: number, undecided: string[], searched_seconds: number, waiting_seconds: number, gap_count: number, gaps: Gap[]}} Coverage
 * @typedef {{hits: Hit[], coverage: Coverage, total: number, total_is_lower_bound: boolean, marked_wrong: number, counts?: Count[], next_cursor: string | null}} Answer
 * @typedef {{hit: string, query: string, phrase: string | null, recording: string, channel: number, start: number, end: number | null, right: boolean, at: string}} Mark
 * @typedef {{channel: number, start: number, end: number, text: string, speaker?: string}} Word
 *
 * @typedef {{id: string, query: string, description: string, min_score: number}} SavedRule
 * @typedef {{label: string | null, time: string | null, count: number, of: number, undecided: number}} Rate
 * @typedef {{recording: string, score: number, recorded_at: string | null, best: Hit | null}} Call
 * @typedef {{recordings: Call[], coverage: Coverage, total: number, counts: Rate[], next_cursor: string | null}} RuleResults
 * @typedef {{recording: string, matches: boolean, note: string, by: string | null, at: string}} Review
 * @typedef {{id: string, kind: string, subject: string, cause: string, since: string | null, link: string, dismissible: boolean}} Problem
 *
 * @typedef {object} Recording
 * @property {string} id
 * @property {string | null} path
 * @property {string} state
 * @property {number} progress
 * @property {number | null} duration
 * @property {string | null} error
 * @property {string[]} warnings
 * @property {string | null} sha256
 * @property {number} channels
 * @property {string | null} channel_choice
 * @property {string | null} recorded_at
 * @property {string | null} feed
 * @property {Record<string, string>} labels
 * @property {string[]} roles
 * @property {string | null} model
 * @property {string | null} preset
 * @property {string[]} languages
 *
 * @typedef {object} Feed
 * @property {string} id
 * @property {string | null} url
 * @property {string} state
 * @property {string | null} since
 * @property {string | null} reason
 * @property {string | null} alarm
 * @property {string | null} redact
 * @property {number | null} lag_seconds
 * @property {Record<string, string>} labels
 * @property {Gap[]} gaps
 *
 * @typedef {{name: string, spellings: string[], sounds_like: string[], labels: Labels}} Name
 * @typedef {{feeds: string[], labels: Labels, name_labels: Labels}} Choices
 * @typedef {{id: string, kind: string, address: string, content: string, schedule: string, hour: number, zone: string, labels: Labels, due: string | null, failure: string | null, failing_since: string | null, retry_at: string | null, undelivered: number}} Destination
 *
 * @typedef {object} Watchlist
 * @property {string} id
 * @property {string[]} queries
 * @property {Name[]} names
 * @property {Labels} labels
 * @property {number | null} channel
 * @property {number} window
 * @property {number} min_score
 * @property {boolean} verify
 * @property {number | null} false_alarms_per_hour
 * @property {string[]} feeds
 * @property {string[]} languages
 * @property {string | null} webhook
 * @property {Destination[]} destinations
 * @property {string[]} warnings
 * @property {string} [secret]
 *
 * @typedef {{min_score: number, alerts: number, alerts_per_hour: number, false_alarms_per_hour: number}} Threshold
 * @typedef {{searched_seconds: number, queries: number, queries_tested: number, thresholds: Threshold[]}} Replay
 *
 * @typedef {object} Status
 * @property {Record<string, number>} audio_hours_per_hour
 * @property {{stage: string, lane: string, seconds: number}[]} lags
 * @property {number} spare_cpu
 * @property {number} searchable_seconds
 * @property {number} waiting_seconds
 * @property {{count: number, median_seconds: number | null, p95_seconds: number | null}} searches
 * @property {{count: number, latest: {time: string, topic: string, reason: string}[]}} dead_letters
 * @property {{free_bytes: number, total_bytes: number}} disk
 * @property {string | null} obstacle
 * @property {{time: string, audio_hours_per_hour: number}[]} history
 *
 * @typedef {(root: HTMLElement, parameters: URLSearchParams, left: AbortSignal) => void} Page draws a page; `left` is aborted when the user leaves it
 */
export {};
