import { isRecord } from '#domain';
import { joined, listAt, outline, textAt, textOf, valueAt } from '../reading/values.js';
import type { Format, HookDraft } from './format.js';
import { severityOf } from './severity.js';

interface Alert {
  labels: Record<string, unknown>;
}

const isAlert = (value: unknown): value is Alert => isRecord(valueAt(value, 'labels'));

/** Old versions send no fingerprint. It is the labels that make an alert what it is. */
const fingerprintOf = (alert: Alert): string =>
  textAt(alert, 'fingerprint') ??
  JSON.stringify(
    Object.keys(alert.labels)
      .sort()
      .map((name) => [name, textOf(alert.labels[name])]),
  );

function draftOf(alert: Alert, group: unknown): HookDraft {
  const isResolved = (textAt(alert, 'status') ?? textAt(group, 'status')) === 'resolved';
  const status = isResolved ? 'resolved' : 'firing';
  const { priority, type = 'warning' } = severityOf(textAt(alert, 'labels.severity'));
  const key = fingerprintOf(alert);
  const startsAt = textAt(alert, 'startsAt');
  return {
    title: textAt(alert, 'annotations.summary', 'labels.alertname') ?? 'Alert',
    message: joined(
      '\n\n',
      isResolved && 'Resolved.',
      textAt(alert, 'annotations.description', 'annotations.message'),
      outline(alert.labels),
    ),
    // A resolved alert keeps its priority, so that it reaches whoever heard it fire.
    priority,
    type: isResolved ? 'success' : type === 'success' ? 'info' : type,
    source: textAt(alert, 'labels.instance', 'labels.job'),
    tags: [status, textAt(alert, 'labels.alertname') ?? ''],
    url: textAt(alert, 'panelURL', 'dashboardURL', 'generatorURL') ?? textAt(group, 'externalURL'),
    actions: [
      { label: 'Runbook', url: textAt(alert, 'annotations.runbook_url', 'annotations.runbook') },
      { label: 'Dashboard', url: textAt(alert, 'dashboardURL') },
      { label: 'Silence', url: textAt(alert, 'silenceURL') },
    ],
    data: alert,
    key,
    identity: startsAt === undefined ? undefined : ['alert', key, startsAt, status],
  };
}

/** Alertmanager and Grafana: a group of alerts, each with a status of its own. */
export const alerts: Format = ({ value }) => {
  const group = listAt(value, 'alerts');
  if (group.length === 0 || !group.every(isAlert)) return undefined;
  return group.map((alert) => draftOf(alert, value));
};
