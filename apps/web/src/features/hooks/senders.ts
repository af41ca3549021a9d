export interface Sender {
  name: string;
  /** Where the configuration goes. */
  where: string;
  configuration: (url: string) => string;
}

const asItIs = (url: string): string => url;

export const SENDERS: [Sender, ...Sender[]] = [
  {
    name: 'curl',
    where: 'The first line is the title. JSON and forms work too.',
    configuration: (url) => `curl -d "Backup done" ${url}`,
  },
  {
    name: 'Alertmanager',
    where: 'In alertmanager.yml. A resolved alert replaces the firing one.',
    configuration: (url) => `route:
  receiver: rowcast
receivers:
  - name: rowcast
    webhook_configs:
      - url: ${url}
        send_resolved: true`,
  },
  {
    name: 'Grafana',
    where: 'In a file under provisioning/alerting. Or give the URL to a Webhook contact point.',
    configuration: (url) => `apiVersion: 1
contactPoints:
  - name: rowcast
    receivers:
      - uid: rowcast
        type: webhook
        settings:
          url: ${url}`,
  },
  {
    name: 'Slack-style',
    where: 'Give the URL to any program that asks for a Slack webhook. To try it:',
    configuration: (url) => `curl -d '{"text":"Deploy finished"}' ${url}`,
  },
  {
    name: 'GitHub',
    where: 'The payload URL, under Settings, Webhooks. Either content type works.',
    configuration: asItIs,
  },
  {
    name: 'Uptime Kuma',
    where: 'The post URL of a notification of the type Webhook, with the JSON preset.',
    configuration: asItIs,
  },
  {
    name: 'CloudEvents',
    where: 'The URL is a sink for binary, structured and batched events. To try it:',
    configuration: (url) => `curl ${url} \\
  -H "ce-specversion: 1.0" -H "ce-id: 1" \\
  -H "ce-source: /shop" -H "ce-type: order.paid" \\
  -d '{"total":25}'`,
  },
  {
    name: 'Apprise',
    where: 'The same address works in any program that is built on Apprise.',
    configuration: (url) => `apprise -t Backup -b Done ${url.replace(/^http/, 'json')}`,
  },
];
